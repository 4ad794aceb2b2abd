/* Just enough of PintOS's public calls to compile the probe against.  The
   test makes each of PintOS's header files include this one. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define UNUSED __attribute__ ((unused))
#define NO_INLINE __attribute__ ((noinline))
#define PANIC(text) halt_with (text)
#define ASSERT(condition) ((condition) ? (void) 0 : halt_with (#condition))
void halt_with (const char *) __attribute__ ((noreturn));

int printf (const char *, ...) __attribute__ ((format (printf, 1, 2)));
int snprintf (char *, size_t, const char *, ...) __attribute__ ((format (printf, 3, 4)));
int atoi (const char *);
size_t strlen (const char *);
char *strchr (const char *, int);
char *strstr (const char *, const char *);
void *calloc (size_t, size_t);

uint8_t inb (uint16_t);
void outb (uint16_t, uint8_t);
void serial_flush (void);

enum intr_level { INTR_OFF, INTR_ON };
enum intr_level intr_disable (void), intr_enable (void), intr_set_level (enum intr_level);

#define TIMER_FREQ 100
int64_t timer_ticks (void);
void timer_sleep (int64_t);

#define PRI_MIN 0
#define TID_ERROR (-1)
extern bool thread_mlfqs;
int thread_create (const char *, int, void (*) (void *), void *);
void thread_exit (void) __attribute__ ((noreturn));
const char *thread_name (void);
void thread_yield (void), thread_set_priority (int), thread_set_nice (int);
int thread_get_priority (void), thread_get_nice (void), thread_get_recent_cpu (void), thread_get_load_avg (void);

/* The probe must not look inside these. */
struct semaphore { int hidden; };
struct lock { int hidden; };
struct condition { int hidden; };
void sema_init (struct semaphore *, unsigned), sema_down (struct semaphore *), sema_up (struct semaphore *);
void lock_init (struct lock *), lock_acquire (struct lock *), lock_release (struct lock *);
bool lock_try_acquire (struct lock *), lock_held_by_current_thread (const struct lock *);
void cond_init (struct condition *), cond_wait (struct condition *, struct lock *);
void cond_signal (struct condition *, struct lock *), cond_broadcast (struct condition *, struct lock *);
