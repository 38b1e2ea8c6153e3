%left "|"
%left "^"
%left "&"
%left "<<" ">>"
%left "+" "-"
%left "*" "/" "%"
%right "~"
%%
Expr -> u64
    : "Number" { number($lexer.span_str($span)) }
    | Expr "|" Expr { $1 | $3 }
    | Expr "^" Expr { $1 ^ $3 }
    | Expr "&" Expr { $1 & $3 }
    | Expr "<<" Expr { shift_left($1, $3) }
    | Expr ">>" Expr { shift_right($1, $3) }
    | Expr "+" Expr { $1.wrapping_add($3) }
    | Expr "-" Expr { $1.wrapping_sub($3) }
    | Expr "*" Expr { $1.wrapping_mul($3) }
    | Expr "/" Expr { divide($1, $3) }
    | Expr "%" Expr { remainder($1, $3) }
    | "-" Expr %prec "~" { $2.wrapping_neg() }
    | "~" Expr { !$2 }
    | "(" Expr ")" { $2 }
    ;
%%
use crate::expressions::{divide, number, remainder, shift_left, shift_right};
