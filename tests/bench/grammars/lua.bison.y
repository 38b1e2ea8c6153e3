/* The tree has the lists and spans of the Rust one, in nodes of about its size. The digest is the number of expressions. */
%code requires {
    #include "list.h"
    struct span { size_t start, end; };
    struct name { const char *text; size_t length; struct span span; };
    struct node { int kind; struct span span; int left, right; struct name name; struct list first, second; };
}
%code { #include "input.h"
    static struct list expressions, root;
    /* Every list that the tree has, so that it can be freed. */
    static void *lists[MOST_BYTES], **lists_end = lists;
    #define KEPT(list) (*lists_end++ = (list).items, (list))
    #define SPAN(from) ((struct span){(from), next[-1 - (yychar != YYEMPTY)].end})
    #define NODE(from, ...) ((struct node){yyn, SPAN(from), __VA_ARGS__})
    #define EXP(from, ...) ({ struct node node = NODE(from, __VA_ARGS__); PUSH(expressions, node); digest++; })
    #define START(id) ((struct node *)expressions.items)[id].span.start
}
%union { int id; struct name name; struct node node; struct list list; const struct token *token; }
%token <token> Identifier Numeral ShortString LongOpen LongText LongClose
%type <token> ";" "::" "break" "goto" "do" "while" "repeat"
%type <token> "if" "for" "function" "local" "return" "(" "{" "..." "nil" "false" "true" "-" "not" "#" "~"
%type <token> constant unop quoted
%type <name> name method attrib
%type <id> exp var prefix call table string step
%type <node> stat retstat funcbody field
%type <list> block stats branches else path names locals vars exps returned args parlist fields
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
chunk: block { root = $1; }
block: stats { $$ = KEPT($1); } | stats retstat { PUSH($1, $2); $$ = KEPT($1); }
stats: %empty { $$ = EMPTY; } | stats stat { PUSH($$, $2); }
prefix: var | call | "(" exp ")" { $$ = EXP($1->start, $2); }
stat: ";" { $$ = NODE($1->start); }
    | vars "=" exps { $$ = NODE(START(*(int *)$1.items), .first = KEPT($1), KEPT($3)); }
    | call { $$ = NODE(START($1), $1); }
    | "::" name "::" { $$ = NODE($1->start, .name = $2); }
    | "break" { $$ = NODE($1->start); }
    | "goto" name { $$ = NODE($1->start, .name = $2); }
    | "do" block "end" { $$ = NODE($1->start, .first = $2); }
    | "while" exp "do" block "end" { $$ = NODE($1->start, $2, .first = $4); }
    | "repeat" block "until" exp { $$ = NODE($1->start, $4, .first = $2); }
    | "if" branches else "end" { $$ = NODE($1->start, .first = KEPT($2), $3); }
    | "for" name "=" exp "," exp step "do" block "end" { $$ = NODE($1->start, $4, $6, $2, $9, {.length = $7}); }
    | "for" names "in" exps "do" block "end" { $$ = NODE($1->start, .first = KEPT($2), KEPT($4)); }
    | "function" path method funcbody { $$ = $4; $$.span.start = $1->start; $$.name = $3; KEPT($2); }
    | "local" "function" name funcbody { $$ = $4; $$.span.start = $1->start; $$.name = $3; }
    | "local" locals { $$ = NODE($1->start, .first = KEPT($2)); }
    | "local" locals "=" exps { $$ = NODE($1->start, .first = KEPT($2), KEPT($4)); }
branches: exp "then" block { $$ = EMPTY; PUSH($$, NODE(START($1), $1, .first = $3)); }
    | branches "elseif" exp "then" block { PUSH($$, NODE(START($3), $3, .first = $5)); }
else: %empty { $$ = EMPTY; } | "else" block { $$ = $2; }
step: %empty { $$ = -1; } | "," exp { $$ = $2; }
method: %empty { $$ = (struct name){0}; } | ":" name { $$ = $2; }
attrib: %empty { $$ = (struct name){0}; } | "<" name ">" { $$ = $2; }
locals: name attrib { $$ = EMPTY; PUSH($$, $1); PUSH($$, $2); }
    | locals "," name attrib { PUSH($$, $3); PUSH($$, $4); }
retstat: "return" returned { $$ = NODE($1->start, .first = $2); }
    | "return" returned ";" { $$ = NODE($1->start, .first = $2); }
returned: %empty { $$ = EMPTY; } | exps { $$ = KEPT($1); }
path: name { $$ = EMPTY; PUSH($$, $1); } | path "." name { PUSH($$, $3); }
names: name { $$ = EMPTY; PUSH($$, $1); } | names "," name { PUSH($$, $3); }
vars: var { $$ = EMPTY; PUSH($$, $1); } | vars "," var { PUSH($$, $3); }
exps: exp { $$ = EMPTY; PUSH($$, $1); } | exps "," exp { PUSH($$, $3); }
var: Identifier { $$ = EXP($1->start); }
    | prefix "[" exp "]" { $$ = EXP(START($1), $1, $3); }
    | prefix "." name { $$ = EXP(START($1), $1, .name = $3); }
call: prefix args { $$ = EXP(START($1), $1, .first = KEPT($2)); }
    | prefix ":" name args { $$ = EXP(START($1), $1, .name = $3, KEPT($4)); }
args: "(" ")" { $$ = EMPTY; } | "(" exps ")" { $$ = $2; }
    | table { $$ = EMPTY; PUSH($$, $1); } | string { $$ = EMPTY; PUSH($$, $1); }
exp: constant { $$ = EXP($1->start); } | string | prefix | table
    | "function" funcbody { $$ = EXP($1->start, .first = $2.first, $2.second); }
    | unop exp %prec "not" { $$ = EXP($1->start, $2); }
    | exp "+" exp { $$ = EXP(START($1), $1, $3); }
    | exp "-" exp { $$ = EXP(START($1), $1, $3); }
    | exp "*" exp { $$ = EXP(START($1), $1, $3); }
    | exp "/" exp { $$ = EXP(START($1), $1, $3); }
    | exp "//" exp { $$ = EXP(START($1), $1, $3); }
    | exp "^" exp { $$ = EXP(START($1), $1, $3); }
    | exp "%" exp { $$ = EXP(START($1), $1, $3); }
    | exp "&" exp { $$ = EXP(START($1), $1, $3); }
    | exp "~" exp { $$ = EXP(START($1), $1, $3); }
    | exp "|" exp { $$ = EXP(START($1), $1, $3); }
    | exp ">>" exp { $$ = EXP(START($1), $1, $3); }
    | exp "<<" exp { $$ = EXP(START($1), $1, $3); }
    | exp ".." exp { $$ = EXP(START($1), $1, $3); }
    | exp "<" exp { $$ = EXP(START($1), $1, $3); }
    | exp "<=" exp { $$ = EXP(START($1), $1, $3); }
    | exp ">" exp { $$ = EXP(START($1), $1, $3); }
    | exp ">=" exp { $$ = EXP(START($1), $1, $3); }
    | exp "==" exp { $$ = EXP(START($1), $1, $3); }
    | exp "~=" exp { $$ = EXP(START($1), $1, $3); }
    | exp "and" exp { $$ = EXP(START($1), $1, $3); }
    | exp "or" exp { $$ = EXP(START($1), $1, $3); }
constant: "nil" | "false" | "true" | Numeral | "..."
unop: "-" | "not" | "#" | "~"
funcbody: "(" parlist ")" block "end" { $$ = NODE($1->start, .first = KEPT($2), $4); }
parlist: %empty { $$ = EMPTY; } | names | names "," "..." | "..." { $$ = EMPTY; }
table: "{" "}" { $$ = EXP($1->start); }
    | "{" fields "}" { $$ = EXP($1->start, .first = KEPT($2)); }
    | "{" fields separator "}" { $$ = EXP($1->start, .first = KEPT($2)); }
fields: field { $$ = EMPTY; PUSH($$, $1); } | fields separator field { PUSH($$, $3); }
separator: "," | ";"
field: "[" exp "]" "=" exp { $$ = NODE(0, $2, $5); }
    | name "=" exp { $$ = NODE(0, $3, .name = $1); }
    | exp { $$ = NODE(0, $1); }
string: quoted { $$ = EXP($1->start); }
quoted: ShortString | LongOpen pieces LongClose
pieces: %empty | pieces LongText
name: Identifier { $$ = (struct name){source + $1->start, $1->end - $1->start, {$1->start, $1->end}}; }
%%
static void release(void) {
    while (lists_end > lists) free(*--lists_end);
    free(expressions.items);
    expressions = EMPTY;
}

#include "driver.h"
