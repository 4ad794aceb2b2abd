# yaml-language-server: $schema=../../packages/workload/workload.schema.json
description: >-
  Priority inversion. With -handout there is no donation, so medium keeps low off the CPU while high waits for low's
  lock. Without it, high gets the bus 20 ticks sooner.
threads:
  - name: low
    priority: 10
    steps: [{ acquire: bus }, { run: 10 }, { release: bus }]
  - name: medium
    arrival: 6
    priority: 20
    steps: [{ run: 20 }]
  - name: high
    arrival: 4
    priority: 30
    steps: [{ acquire: bus }, { log: got the bus }, { run: 2 }, { release: bus }]
