%parse-param context: &Context
%expect 1
%expect-rr 1
%left "or"
%left "and"
%left "<" ">" "<=" ">=" "~=" "=="
%left "|"
%left "~"
%left "&"
%left "<<" ">>"
%right ".."
%left "+" "-"
%left "*" "/" "//" "%"
%right "not" "#"
%right "^"
%%
Chunk -> Block<'static>: Block { $1 };
Block -> Block<'static>: Stats { Block::new($1, None) } | Stats RetStat { Block::new($1, Some($2)) };
Stats -> Vec<Stat<'static>>: { Vec::new() } | Stats Stat { with($1, $2) };
Stat -> Stat<'static>: StatKind { Stat { kind: $1, span: range($span) } };
// Before `StatKind`, so that a parenthesis goes on with the call before it.
Prefix -> ExpId: Var { $1 } | Call { $1 } | "(" Exp ")" { context.add(ExpKind::Parenthesized($2), $span) };
StatKind -> StatKind<'static>
    : ";" { StatKind::Empty }
    | Vars "=" Exps { StatKind::Assign { targets: $1, values: $3 } }
    | Call { StatKind::Call($1) }
    | "::" Name "::" { StatKind::Label($2) }
    | "break" { StatKind::Break }
    | "goto" Name { StatKind::Goto($2) }
    | "do" Block "end" { StatKind::Do($2) }
    | "while" Exp "do" Block "end" { StatKind::While { condition: $2, body: $4 } }
    | "repeat" Block "until" Exp { StatKind::Repeat { body: $2, condition: $4 } }
    | "if" Branches Else "end" { StatKind::If { branches: $2, otherwise: $3 } }
    | "for" Name "=" Exp "," Exp Step "do" Block "end" { StatKind::Count { name: $2, first: $4, last: $6, step: $7, body: $9 } }
    | "for" Names "in" Exps "do" Block "end" { StatKind::Iterate { names: $2, values: $4, body: $6 } }
    | "function" Path Method FuncBody { StatKind::Function { path: $2, method: $3, function: $4 } }
    | "local" "function" Name FuncBody { StatKind::LocalFunction { name: $3, function: $4 } }
    | "local" Locals { StatKind::Local { names: $2, values: Vec::new() } }
    | "local" Locals "=" Exps { StatKind::Local { names: $2, values: $4 } }
    ;
Branches -> Vec<(ExpId, Block<'static>)>
    : Exp "then" Block { with(Vec::new(), ($1, $3)) }
    | Branches "elseif" Exp "then" Block { with($1, ($3, $5)) }
    ;
Else -> Option<Block<'static>>: { None } | "else" Block { Some($2) };
Step -> Option<ExpId>: { None } | "," Exp { Some($2) };
Method -> Option<Name<'static>>: { None } | ":" Name { Some($2) };
Attrib -> Option<Name<'static>>: { None } | "<" Name ">" { Some($2) };
Locals -> Vec<(Name<'static>, Option<Name<'static>>)>
    : Name Attrib { with(Vec::new(), ($1, $2)) }
    | Locals "," Name Attrib { with($1, ($3, $4)) }
    ;
RetStat -> Stat<'static>: Returned { Stat { kind: $1, span: range($span) } } | Returned ";" { Stat { kind: $1, span: range($span) } };
Returned -> StatKind<'static>: "return" { StatKind::Return(Vec::new()) } | "return" Exps { StatKind::Return($2) };
Path -> Vec<Name<'static>>: Name { with(Vec::new(), $1) } | Path "." Name { with($1, $3) };
Names -> Vec<Name<'static>>: Name { with(Vec::new(), $1) } | Names "," Name { with($1, $3) };
Vars -> Vec<ExpId>: Var { with(Vec::new(), $1) } | Vars "," Var { with($1, $3) };
Exps -> Vec<ExpId>: Exp { with(Vec::new(), $1) } | Exps "," Exp { with($1, $3) };
Var -> ExpId
    : "Identifier" { context.add(ExpKind::Name(context.text($span)), $span) }
    | Prefix "[" Exp "]" { context.add(ExpKind::Index($1, $3), $span) }
    | Prefix "." Name { context.add(ExpKind::Field($1, $3), $span) }
    ;
Call -> ExpId
    : Prefix Args { context.add(ExpKind::Call($1, None, $2), $span) }
    | Prefix ":" Name Args { context.add(ExpKind::Call($1, Some($3), $4), $span) }
    ;
Args -> Vec<ExpId>: "(" ")" { Vec::new() } | "(" Exps ")" { $2 } | Table { vec![$1] } | String { vec![$1] };
Exp -> ExpId
    : Constant { context.add(ExpKind::Constant(context.text($span)), $span) }
    | String { $1 }
    | "..." { context.add(ExpKind::Varargs, $span) }
    | "function" FuncBody { context.add(ExpKind::Function($2), $span) }
    | Prefix { $1 }
    | Table { $1 }
    | UnOp Exp %prec "not" { context.add(ExpKind::Unary($1, $2), $span) }
    | Exp "+" Exp { context.add(ExpKind::Binary($1, b"+", $3), $span) }
    | Exp "-" Exp { context.add(ExpKind::Binary($1, b"-", $3), $span) }
    | Exp "*" Exp { context.add(ExpKind::Binary($1, b"*", $3), $span) }
    | Exp "/" Exp { context.add(ExpKind::Binary($1, b"/", $3), $span) }
    | Exp "//" Exp { context.add(ExpKind::Binary($1, b"//", $3), $span) }
    | Exp "^" Exp { context.add(ExpKind::Binary($1, b"^", $3), $span) }
    | Exp "%" Exp { context.add(ExpKind::Binary($1, b"%", $3), $span) }
    | Exp "&" Exp { context.add(ExpKind::Binary($1, b"&", $3), $span) }
    | Exp "~" Exp { context.add(ExpKind::Binary($1, b"~", $3), $span) }
    | Exp "|" Exp { context.add(ExpKind::Binary($1, b"|", $3), $span) }
    | Exp ">>" Exp { context.add(ExpKind::Binary($1, b">>", $3), $span) }
    | Exp "<<" Exp { context.add(ExpKind::Binary($1, b"<<", $3), $span) }
    | Exp ".." Exp { context.add(ExpKind::Binary($1, b"..", $3), $span) }
    | Exp "<" Exp { context.add(ExpKind::Binary($1, b"<", $3), $span) }
    | Exp "<=" Exp { context.add(ExpKind::Binary($1, b"<=", $3), $span) }
    | Exp ">" Exp { context.add(ExpKind::Binary($1, b">", $3), $span) }
    | Exp ">=" Exp { context.add(ExpKind::Binary($1, b">=", $3), $span) }
    | Exp "==" Exp { context.add(ExpKind::Binary($1, b"==", $3), $span) }
    | Exp "~=" Exp { context.add(ExpKind::Binary($1, b"~=", $3), $span) }
    | Exp "and" Exp { context.add(ExpKind::Binary($1, b"and", $3), $span) }
    | Exp "or" Exp { context.add(ExpKind::Binary($1, b"or", $3), $span) }
    ;
Constant -> (): "nil" {} | "false" {} | "true" {} | "Numeral" {};
UnOp -> &'static [u8]: "-" { b"-" } | "not" { b"not" } | "#" { b"#" } | "~" { b"~" };
FuncBody -> Box<Function<'static>>: "(" ParList ")" Block "end" { Box::new(Function { parameters: $2.0, has_varargs: $2.1, body: $4 }) };
ParList -> (Vec<Name<'static>>, bool)
    : { (Vec::new(), false) } | Names { ($1, false) } | Names "," "..." { ($1, true) } | "..." { (Vec::new(), true) };
Table -> ExpId
    : "{" "}" { context.add(ExpKind::Table(Vec::new()), $span) }
    | "{" Fields "}" { context.add(ExpKind::Table($2), $span) }
    | "{" Fields Separator "}" { context.add(ExpKind::Table($2), $span) }
    ;
Fields -> Vec<Field<'static>>: Field { with(Vec::new(), $1) } | Fields Separator Field { with($1, $3) };
Separator -> (): "," {} | ";" {};
Field -> Field<'static>
    : "[" Exp "]" "=" Exp { Field::Keyed($2, $5) } | Name "=" Exp { Field::Named($1, $3) } | Exp { Field::Positional($1) };
String -> ExpId
    : "ShortString" { context.add(ExpKind::String(context.text($span)), $span) }
    | "LongOpen" Pieces "LongClose" { context.add(ExpKind::LongString(context.text(span($1)), $2), $span) }
    ;
Pieces -> Vec<&'static [u8]>: { Vec::new() } | Pieces "LongText" { with($1, context.text(span($2))) };
Name -> Name<'static>: "Identifier" { Name { text: context.text($span), span: range($span) } };
%%
use lua_example::ast::{Block, ExpId, ExpKind, Field, Function, Name, Stat, StatKind};

use crate::lua::Context;
use crate::peers::{range, span, with};
