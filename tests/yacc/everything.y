/* One of each thing that a reader of Bison files must take. */
%{
  static const char *braces = "}}%}"; /* } */
%}
%require "3.2"
%define api.value.type {std::map<int, std::string> }
%define parse.error detailed
%name-prefix="x_"
%pure-parser
%code requires { char close = '}'; // }
}
%union { int number; }
%destructor { free($$); } <*> <std::vector<std::pair<int, int> > >
%param {int *depth} {char *name}
%token END 0 "end of file"
%token <number> NUM 300 _("number")
       ARROW "->" OOPS "error";
%token my-name left
%type <number> expr.list '('
%left <number> '+' '-'
%left "->"
%binary '<'
%precedence '\''
%expect 1
%%
program: expr.list END | "error" END | error '\13'
expr.list[all]
  : %prec '+' %empty
  | expr.list[head] <number>{ $$ = '}'; } expr { a("}"); } { b(); } ;;
%right '^';
expr: expr '+' expr | expr ARROW expr | expr '<' expr // no semicolon
expr: expr '^' expr | '\'' expr %prec '\'' | "number" | my-name left | '(' expr ')' | "number" '('  ')';
