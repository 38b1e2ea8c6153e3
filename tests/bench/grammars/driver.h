/* Times a parser of Bison's. The arguments are a source file, and a file with a line for each of
   its tokens: a name, a start and an end. It prints the best time in seconds, and the digest.
   The grammar's `release` frees what a parse has built. */

#include <string.h>
#include <time.h>

enum { ROUNDS = 25 };

static int kind_of(const char *name, const struct token *token) {
    char quoted[32];
    snprintf(quoted, sizeof quoted, "\"%.*s\"", token->end - token->start, source + token->start);
    for (int kind = 0; kind < 2 * YYNTOKENS; kind++)
        if (!strcmp(yytname[kind % YYNTOKENS], kind < YYNTOKENS ? name : quoted)) return kind % YYNTOKENS;
    return YYUNDEF;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec * 1e-9;
}

int main(int count, char **arguments) {
    FILE *text = fopen(arguments[1], "r"), *list = fopen(arguments[2], "r");
    if (!text || !list || fread(source, 1, MOST_BYTES, text) == MOST_BYTES) return 1;
    char name[32];
    for (next = tokens; fscanf(list, "%31s %d %d", name, &next->start, &next->end) == 3; next++)
        next->kind = kind_of(name, next);
    double best = 1e9;
    for (int round = 0; round < ROUNDS; round++) {
        next = tokens, digest = 0;
        double start = now();
        yyparse();
        double taken = now() - start;
        if (taken < best) best = taken;
        release();
    }
    printf("%.9f %lu\n", best, digest);
}
