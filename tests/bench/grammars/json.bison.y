%code requires {
    #include "list.h"
    enum kind { NOTHING, BOOL, NUMBER, STRING, ARRAY, OBJECT };
    struct value { enum kind kind; union { double number; const struct token *text; struct list list; }; };
    struct member { const struct token *key; struct value value; };
}
%code { #include "input.h"
    static struct value root;
    /* The digest is the number of values. */
    #define VALUE(...) (digest++, (struct value){__VA_ARGS__})
}
%union { struct value value; struct member member; struct list list; const struct token *token; }
%token <token> Number String
%type <value> value
%type <member> member
%type <list> items members
%%
start: value { root = $1; }
value: "null" { $$ = VALUE(NOTHING); }
    | "true" { $$ = VALUE(BOOL, .number = 1); }
    | "false" { $$ = VALUE(BOOL); }
    | Number { $$ = VALUE(NUMBER, .number = strtod(source + $1->start, NULL)); }
    | String { $$ = VALUE(STRING, .text = $1); }
    | "[" "]" { $$ = VALUE(ARRAY, .list = EMPTY); }
    | "[" items "]" { $$ = VALUE(ARRAY, .list = $2); }
    | "{" "}" { $$ = VALUE(OBJECT, .list = EMPTY); }
    | "{" members "}" { $$ = VALUE(OBJECT, .list = $2); }
items: value { $$ = EMPTY; PUSH($$, $1); } | items "," value { PUSH($$, $3); }
members: member { $$ = EMPTY; PUSH($$, $1); } | members "," member { PUSH($$, $3); }
member: String ":" value { $$ = (struct member){$1, $3}; }
%%
static void drop(struct value value) {
    if (value.kind < ARRAY) return;
    struct value *items = value.list.items;
    struct member *members = value.list.items;
    for (int i = 0; i < value.list.length; i++) drop(value.kind == ARRAY ? items[i] : members[i].value);
    free(items);
}

static void release(void) { drop(root); }

#include "driver.h"
