/* The pintos-ts probe: a test that runs small workloads of threads, and
   logs every call that they make.  It judges nothing itself.

   "pintos-ts probe DIR" boots a copy of your kernel with workloads of its
   own.  Without Node, run this as any other test, and give what it prints
   to "pintos-ts probe --log FILE":

       pintos --qemu -- -q run probe > priority.log
       pintos --qemu -- -q -mlfqs run probe > mlfqs.log

   tests.c includes this file.  "pintos-ts probe remove DIR" takes it out. */

#include <debug.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "devices/serial.h"
#include "devices/timer.h"
#include "threads/interrupt.h"
#include "threads/io.h"
#include "threads/malloc.h"
#include "threads/synch.h"
#include "threads/thread.h"

void test_probe (void);

#define PROBE_VERSION 1
#define PROBE_MARK "pintos-ts probe 1 input:"
#define PROBE_THREADS 12
#define PROBE_OBJECTS 8

/* A workload is one line of words, such as

       thread:31 acquire:0 create:1 release:0 thread:40 acquire:0 release:0

   "thread" begins a thread of that priority, and the other words are its
   steps.  The probe starts thread 0, which creates the rest.

   pintos-ts finds this array in a copy of kernel.bin, and writes workloads
   after the mark.  If there are none, the built-in ones are run. */
char probe_input[32768] = PROBE_MARK;

static const char probe_built_in_priority[] = PRIORITY_WORKLOADS;

static const char probe_built_in_mlfqs[] = MLFQS_WORKLOADS;

struct probe_thread
  {
    struct probe_run *run;
    int priority;                       /* Given at creation. */
    const char *next;                   /* The word of its next step. */
    int step;                           /* How many it has taken. */
    bool holds[PROBE_OBJECTS];          /* Its locks. */
    bool got_lock;                      /* What its last "try" returned. */
  };

/* Each workload has objects of its own, and they are never freed, since a
   workload may leave threads waiting on them for ever. */
struct probe_run
  {
    struct probe_thread threads[PROBE_THREADS];
    struct lock locks[PROBE_OBJECTS];
    struct semaphore semas[PROBE_OBJECTS];
    struct condition conds[PROBE_OBJECTS];      /* Each goes with that lock. */
    int64_t start;                      /* The tick at which it begins. */
    bool over;
  };

/* The log.  It goes straight to the serial port, because printf() takes a
   lock and wakes threads, and what it has buffered is lost in a hang. */

#define PROBE_SERIAL_DATA 0x3f8
#define PROBE_SERIAL_STATUS 0x3fd
#define PROBE_SERIAL_EMPTY 0x20

/* A checksum of all lines so far, which shows where a log is damaged. */
static uint16_t probe_sum;

static void
probe_put (const char *text, bool summed)
{
  for (; *text != '\0' && *text != '\n'; text++)
    {
      if (summed)
        probe_sum = probe_sum * 31 + *text;
      while ((inb (PROBE_SERIAL_STATUS) & PROBE_SERIAL_EMPTY) == 0)
        continue;
      outb (PROBE_SERIAL_DATA, *text);
    }
}

/* Logs HEAD and the first line of TAIL, as one line. */
static void
probe_log (const char *head, const char *tail)
{
  enum intr_level old_level = intr_disable ();
  char sum[8];

  probe_put ("@probe ", false);
  probe_put (head, true);
  probe_put (tail, true);
  snprintf (sum, sizeof sum, " #%04x", probe_sum);
  probe_put (sum, false);
  while ((inb (PROBE_SERIAL_STATUS) & PROBE_SERIAL_EMPTY) == 0)
    continue;
  outb (PROBE_SERIAL_DATA, '\n');
  intr_set_level (old_level);
}

/* Says that the log of this workload is not to be trusted. */
static void
probe_disturbed (void)
{
  probe_log ("disturbed", "");
}

/* Logs that T is about to take its next step, and what it reads of itself.
   Returns the tick.  Interrupts must be off. */
static int64_t
probe_record (struct probe_thread *t)
{
  static struct probe_thread *volatile latest;
  int64_t tick = timer_ticks ();
  char line[56], figures[40] = "";

  if (t->run->over)
    {
      /* Left over from an earlier workload. */
      probe_disturbed ();
      intr_enable ();
      thread_exit ();
    }

  latest = t;
  snprintf (line, sizeof line, "%d %d %d %d %d", (int) (t - t->run->threads),
            t->step, (int) tick, thread_get_priority (), t->got_lock);
  if (thread_mlfqs)
    snprintf (figures, sizeof figures, " %d %d %d", thread_get_nice (),
              thread_get_recent_cpu (), thread_get_load_avg ());
  if (latest != t)
    probe_disturbed ();                 /* A getter let another thread run. */
  probe_log (line, figures);
  return tick;
}

/* Reading a workload. */

static bool
probe_at_end (const char *word)
{
  return *word == '\0' || *word == '\n';
}

static bool
probe_is (const char *word, const char *name)
{
  while (*name != '\0' && *word == *name)
    word++, name++;
  return *name == '\0' && *word == ':';
}

static int
probe_argument (const char *word)
{
  return atoi (strchr (word, ':') + 1);
}

static const char *
probe_word_after (const char *word)
{
  while (!probe_at_end (word) && *word++ != ' ')
    continue;
  return word;
}

/* Running a workload. */

static void probe_thread_body (void *);

static void
probe_sleep_until (int64_t tick)
{
  int64_t left;

  while ((left = tick - timer_ticks ()) > 0)
    timer_sleep (left);
}

static void
probe_create (struct probe_run *run, int id)
{
  struct probe_thread *t = &run->threads[id];
  char name[2] = { 'A' + id, '\0' };

  if (thread_create (name, t->priority, probe_thread_body, t) == TID_ERROR)
    probe_disturbed ();
}

/* Keeps the CPU until the next tick, which is charged to T.  It halts
   instead of spinning, so that QEMU can skip the wait. */
static void
probe_compute (struct probe_thread *t)
{
  int64_t tick;

  intr_disable ();
  for (tick = probe_record (t); timer_ticks () == tick; intr_disable ())
    asm volatile ("sti; hlt" : : : "memory");
  intr_enable ();
}

/* Logs that T is about to make a call. */
static void
probe_announce (struct probe_thread *t)
{
  int64_t tick;

  intr_disable ();
  tick = probe_record (t);
  intr_enable ();
  if (timer_ticks () != tick)
    probe_disturbed ();                 /* The machine is too slow. */
}

static void
probe_take_step (struct probe_thread *t, const char *word)
{
  struct probe_run *run = t->run;
  int n = probe_argument (word);

  if (probe_is (word, "compute"))
    {
      while (n-- > 0)
        probe_compute (t);
      return;
    }
  if (probe_is (word, "release") && !t->holds[n])
    return;                             /* Its "try" failed. */

  /* The step "look" is this alone. */
  probe_announce (t);

  if (probe_is (word, "create"))
    probe_create (run, n);
  else if (probe_is (word, "yield"))
    thread_yield ();
  else if (probe_is (word, "sleep"))
    timer_sleep (n);
  else if (probe_is (word, "priority"))
    thread_set_priority (n);
  else if (probe_is (word, "nice"))
    thread_set_nice (n);
  else if (probe_is (word, "down"))
    sema_down (&run->semas[n]);
  else if (probe_is (word, "up"))
    sema_up (&run->semas[n]);
  else if (probe_is (word, "wait"))
    cond_wait (&run->conds[n], &run->locks[n]);
  else if (probe_is (word, "signal"))
    cond_signal (&run->conds[n], &run->locks[n]);
  else if (probe_is (word, "broadcast"))
    cond_broadcast (&run->conds[n], &run->locks[n]);
  else if (probe_is (word, "release"))
    lock_release (&run->locks[n]);
  else if (probe_is (word, "try"))
    t->holds[n] = t->got_lock = lock_try_acquire (&run->locks[n]);
  else if (probe_is (word, "acquire"))
    {
      lock_acquire (&run->locks[n]);
      t->holds[n] = true;
    }
}

static void
probe_thread_body (void *thread)
{
  struct probe_thread *t = thread;

  if (t == t->run->threads)
    probe_sleep_until (t->run->start);
  for (; !probe_at_end (t->next) && !probe_is (t->next, "thread"); t->step++)
    {
      probe_take_step (t, t->next);
      t->next = probe_word_after (t->next);
    }
  probe_announce (t);                   /* It exits. */
}

/* A workload starts on a fourth tick, so that it runs the same way after
   any boot.  Under -mlfqs it starts shortly before a whole second, having
   slept through the one before, which clears what booting was charged. */
static int64_t
probe_start_after (int64_t now)
{
  if (thread_mlfqs)
    return (now / TIMER_FREQ + 1) * TIMER_FREQ + TIMER_FREQ * 4 / 5;
  return (now + 1) / 4 * 4 + 4;
}

/* Runs the workload on the first line of TEXT.  The caller sleeps for as
   long as it can possibly take, and so stays out of its way. */
static void
probe_run_workload (const char *text)
{
  struct probe_run *run = calloc (1, sizeof *run);
  struct probe_thread *t;
  const char *word;
  int64_t ticks = 2, now = timer_ticks ();
  char head[32];
  int i;

  if (run == NULL)
    return;
  t = run->threads;
  for (word = text; !probe_at_end (word); word = probe_word_after (word))
    if (probe_is (word, "thread"))
      {
        t->run = run;
        t->priority = probe_argument (word);
        t->next = probe_word_after (word);
        t++;
      }
    else if (probe_is (word, "compute") || probe_is (word, "sleep"))
      ticks += probe_argument (word) > 0 ? probe_argument (word) : 1;

  run->start = probe_start_after (now);
  snprintf (head, sizeof head, "begin %d ", (int) run->start);
  probe_log (head, text);
  for (i = 0; i < PROBE_OBJECTS; i++)
    {
      lock_init (&run->locks[i]);
      sema_init (&run->semas[i], 0);
      cond_init (&run->conds[i]);
    }
  if (!thread_mlfqs)
    thread_set_priority (PRI_MIN);
  probe_create (run, 0);
  probe_sleep_until (run->start + ticks);
  run->over = true;
  probe_log ("end", "");
}

void
test_probe (void)
{
  const char *text = probe_input + strlen (PROBE_MARK);
  bool built_in = *text == '\0';
  char head[48];

  serial_flush ();
  snprintf (head, sizeof head, "version %d %s %d", PROBE_VERSION,
            thread_mlfqs ? "mlfqs" : "priority", TIMER_FREQ);
  probe_log (head, "");

  if (built_in)
    text = thread_mlfqs ? probe_built_in_mlfqs : probe_built_in_priority;
  for (; *text != '\0'; text = strchr (text, '\n') + 1)
    {
      probe_run_workload (text);
      /* On a busy machine a tick can fall anywhere.  It will hardly fall
         in the same wrong place twice. */
      if (built_in)
        probe_run_workload (text);
    }
  probe_log ("done", "");
}
