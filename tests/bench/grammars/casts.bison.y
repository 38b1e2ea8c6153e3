%glr-parser
%expect-rr 1
%code { #include "input.h" }
%code { static inline unsigned long mix(unsigned long a, unsigned long b) { return a * 31 + b; } }
%union { unsigned long number; const struct token *token; }
%token <token> Type Name Number
%type <number> unit statement declarator expr
%right "="
%left "+" "-"
%left "*" "/"
%%
start: unit { digest = $1; }
unit: %empty { $$ = 0; } | unit statement { $$ = mix($1, $2); }
statement: expr ";" %dprec 1 { $$ = mix(1, $1); }
    | Type declarator ";" %dprec 2 { $$ = mix(2, $2); }
    | Type declarator "=" expr ";" %dprec 2 { $$ = mix($2, $4); }
declarator: Name { $$ = $1->end - $1->start + 3; }
    | "(" declarator ")" { $$ = mix(4, $2); }
expr: Name { $$ = $1->end - $1->start; }
    | Number { $$ = $1->end - $1->start; }
    | "(" expr ")" { $$ = $2; }
    | Type "(" expr ")" { $$ = mix(5, $3); }
    | expr "=" expr { $$ = mix($1, $3); }
    | expr "+" expr { $$ = $1 + $3; }
    | expr "-" expr { $$ = $1 - $3; }
    | expr "*" expr { $$ = $1 * $3; }
    | expr "/" expr { $$ = $1 ^ $3; }
%%
static void release(void) {}

#include "driver.h"
