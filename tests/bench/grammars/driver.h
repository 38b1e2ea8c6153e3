/* Times a parser of Bison's. The file `tokens` has a line for each token of the file `source`: a
   name, a start and an end. For each line of standard input it parses once, and prints the seconds.
   The argument is the right digest. The grammar's `release` frees what a parse has built. */

#include <string.h>
#include <time.h>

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
    FILE *text = fopen("source", "r"), *list = fopen("tokens", "r");
    if (!text || !list || fread(source, 1, MOST_BYTES, text) == MOST_BYTES) return 1;
    char name[32];
    for (next = tokens; fscanf(list, "%31s %d %d", name, &next->start, &next->end) == 3; next++)
        next->kind = kind_of(name, next);
    while (getchar() != EOF) {
        next = tokens, digest = 0;
        double start = now();
        yyparse();
        double taken = now() - start;
        release();
        /* glibc puts off part of that work until the next large allocation. */
        void *volatile large = malloc(1 << 16);
        free(large);
        if (digest != strtoul(arguments[1], NULL, 10)) return 1;
        printf("%.9f\n", taken);
        fflush(stdout);
    }
}
