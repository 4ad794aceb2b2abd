# yaml-language-server: $schema=../../packages/workload/workload.schema.json
description: >-
  Two periodic tasks that need 97% of the CPU. Under -sched=rm, fast always comes first, and slow's first job is a
  tick late. Under -sched=edf, slow comes first when its deadline is the nearer, and no job is late.
threads:
  - name: fast
    period: 5
    steps: [{ run: 2 }]
  - name: slow
    period: 7
    steps: [{ run: 4 }]
