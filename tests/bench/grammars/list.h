/* A list that grows as Rust's Vec does. */

#include <stdlib.h>

struct list { void *items; int length, capacity; };

static inline void *add(struct list *list, size_t size) {
    if (list->length == list->capacity) {
        list->capacity = list->capacity ? 2 * list->capacity : 4;
        list->items = realloc(list->items, list->capacity * size);
    }
    return (char *)list->items + list->length++ * size;
}

#define EMPTY ((struct list){0})
#define PUSH(list, item) (*(__typeof__(item) *)add(&(list), sizeof(item)) = (item))
