# yaml-language-server: $schema=../../packages/workload/workload.schema.json
description: >-
  Gaming the scheduler, for -sched=mlfq. cheat does a moment of I/O just before each quantum ends. With -stay that
  refills its quantum, so it never leaves the top queue and takes nine tenths of the CPU. Without the flag its time
  adds up across the I/O, and it sinks as honest does.
threads:
  - name: honest
    steps: [{ run: 180 }]
  - name: cheat
    steps: [{ repeat: 20, steps: [{ run: 9 }, { io: 1 }] }]
