%{ int depth; %}
%glr-parser
%token NUM UNUSED
%%
sum: sum '+' sum { depth++; } | NUM { depth = 0; };
