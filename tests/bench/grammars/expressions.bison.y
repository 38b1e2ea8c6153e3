%code { #include "input.h" }
%union { unsigned long number; const struct token *token; }
%token <token> Number
%type <number> expr
%left "|"
%left "^"
%left "&"
%left "<<" ">>"
%left "+" "-"
%left "*" "/" "%"
%precedence "~"
%%
start: expr { digest = $1; }
expr: Number { $$ = 0; for (int i = $1->start; i < $1->end; i++) $$ = $$ * 10 + (source[i] - '0'); }
    | expr "|" expr { $$ = $1 | $3; }
    | expr "^" expr { $$ = $1 ^ $3; }
    | expr "&" expr { $$ = $1 & $3; }
    | expr "<<" expr { $$ = $1 << ($3 % 4); }
    | expr ">>" expr { $$ = $1 >> ($3 % 4); }
    | expr "+" expr { $$ = $1 + $3; }
    | expr "-" expr { $$ = $1 - $3; }
    | expr "*" expr { $$ = $1 * $3; }
    | expr "/" expr { $$ = $1 / ($3 | 1); }
    | expr "%" expr { $$ = $1 % ($3 | 1); }
    | "-" expr %prec "~" { $$ = -$2; }
    | "~" expr { $$ = ~$2; }
    | "(" expr ")" { $$ = $2; }
%%
static void release(void) {}

#include "driver.h"
