packages:
  - packages/*
  - examples/*
  - checks

# Lets `npm start` and `npm test` work on a fresh clone.
verifyDepsBeforeRun: install
updateNotifier: false
onlyBuiltDependencies:
  - esbuild
