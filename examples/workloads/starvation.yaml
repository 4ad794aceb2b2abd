# yaml-language-server: $schema=../../packages/workload/workload.schema.json
description: >-
  Starvation. Under strict priorities, meek does not start until both hogs are done. Under -mlfqs, priority follows
  from CPU use, so it is served at once.
threads:
  - name: hog
    count: 2
    priority: 50
    steps: [{ run: 200 }]
  - name: meek
    arrival: 10
    priority: 10
    steps: [{ log: started }, { run: 10 }]
