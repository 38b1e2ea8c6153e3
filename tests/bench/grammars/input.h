/* The input of a parser of Bison's. */

#include <stdio.h>
#include <stdlib.h>

enum { MOST_BYTES = 1 << 22 };

struct token { int kind, start, end; };

static char source[MOST_BYTES];
static struct token tokens[MOST_BYTES], *next;
/* What the actions make of the input, to compare with the other parsers. */
static unsigned long digest;

static void yyerror(const char *message) {
    fprintf(stderr, "%s at byte %d\n", message, next[-1].start);
    exit(1);
}

static inline int yylex(YYSTYPE *value) {
    value->token = next;
    return next++->kind;
}
