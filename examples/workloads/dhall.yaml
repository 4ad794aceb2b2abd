# yaml-language-server: $schema=../../packages/workload/workload.schema.json
description: >-
  Dhall's effect, for --cpus 2. The two light tasks are due first, so edf and rm start them on both CPUs, and heavy
  begins too late, though the machine is only 58% busy. It would do to keep a CPU for heavy, as -sched=priority-p
  does here.
until: 20
threads:
  - name: light
    count: 2
    period: 20
    steps: [{ run: 2 }]
  - name: heavy
    period: 21
    priority: 40
    steps: [{ run: 20 }]
