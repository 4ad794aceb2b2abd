# yaml-language-server: $schema=../../packages/workload/workload.schema.json
description: Nice shares. Under -mlfqs, three equal jobs finish in order of nice. The priority scheduler ignores it.
threads:
  - { name: greedy, nice: -5, steps: [{ run: 400 }] }
  - { name: normal, nice: 0, steps: [{ run: 400 }] }
  - { name: polite, nice: 5, steps: [{ run: 400 }] }
