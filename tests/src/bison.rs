//! The C around a random grammar that makes Bison's parser a program. Each line is an input.

pub const PROLOGUE: &str = r#"%{
#include <stdio.h>
static const char *text;
static int position;
static char errors[4096], *errors_end;
static int yylex(void) { return text[++position] == '\n' ? 0 : text[position]; }
static void yyerror(const char *message) { errors_end += sprintf(errors_end, "%d ", position); }
%}
"#;

pub const EPILOGUE: &str = r#"%%
int main(void) {
    for (char line[256]; (text = fgets(line, sizeof line, stdin));) {
        position = -1, errors[0] = 0, errors_end = errors;
        int status = yyparse();
        printf("| %s| %s\n", errors, status ? "false" : "true");
    }
}
"#;
