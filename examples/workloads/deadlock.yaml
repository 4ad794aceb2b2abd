# yaml-language-server: $schema=../../packages/workload/workload.schema.json
description: A deadlock. Two threads take two locks in opposite orders, and a slice ends in between.
threads:
  - name: left
    steps: [{ acquire: a }, { log: has a }, { run: 5 }, { acquire: b }, { release: b }, { release: a }]
  - name: right
    steps: [{ acquire: b }, { log: has b }, { run: 5 }, { acquire: a }, { release: a }, { release: b }]
