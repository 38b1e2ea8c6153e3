%{ int depth; %}
%token NUM UNUSED
%%
sum: sum '+' sum { depth++; } %merge <both> | NUM { depth = 0; };
