# yaml-language-server: $schema=../../packages/workload/workload.schema.json
description: >-
  A CPU-bound job against an interactive one, for -sched=mlfq. crunch soon sinks to the bottom queue, and editor is
  served the moment that it wakes. But its short bursts add up, so in the end it sinks too, and then waits behind
  crunch at every keystroke. With -boost=100 it is back at the top in time.
threads:
  - name: crunch
    steps: [{ run: 300 }]
  - name: editor
    arrival: 30
    steps: [{ repeat: 40, steps: [{ run: 1 }, { io: 4 }] }]
