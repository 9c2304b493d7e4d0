/* A binary heap of numbered things, from which the one with the lowest key is taken first. */
#pragma once

#include <glib.h>

typedef struct {
    int number;
    float key;
} ThrHeapItem;

typedef struct {
    ThrHeapItem *items; /* from items[1] on */
    int *places;        /* of each thing among them, or 0 */
    int count;
} ThrHeap;

/* For things numbered below `capacity`. */
static inline ThrHeap thr_heap_make(gsize capacity)
{
    return (ThrHeap){g_new0(ThrHeapItem, capacity + 2), g_new0(int, capacity), 0};
}

static inline void thr_heap_clear(ThrHeap *heap)
{
    g_free(heap->items);
    g_free(heap->places);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ThrHeap, thr_heap_clear)

static inline void thr_heap_put(ThrHeap *heap, int place, ThrHeapItem item)
{
    heap->items[place] = item;
    heap->places[item.number] = place;
}

/* Adds a thing, or lowers its key. */
static inline void thr_heap_lower(ThrHeap *heap, int number, float key)
{
    int place = heap->places[number] > 0 ? heap->places[number] : ++heap->count;
    for (; place > 1 && heap->items[place / 2].key > key; place /= 2)
        thr_heap_put(heap, place, heap->items[place / 2]);
    thr_heap_put(heap, place, (ThrHeapItem){number, key});
}

static inline ThrHeapItem thr_heap_take(ThrHeap *heap)
{
    ThrHeapItem first = heap->items[1];
    ThrHeapItem last = heap->items[heap->count--];
    int place = 1;
    for (int child = 2; child <= heap->count; place = child, child *= 2) {
        child += heap->items[child + 1].key < heap->items[child].key;
        if (child > heap->count || heap->items[child].key >= last.key)
            break;
        thr_heap_put(heap, place, heap->items[child]);
    }
    thr_heap_put(heap, place, last);
    heap->places[first.number] = 0;
    return first;
}
