packages:
  - packages/*
  - examples/*

# Lets `npm start` and `npm test` work on a fresh clone.
verifyDepsBeforeRun: install
updateNotifier: false
onlyBuiltDependencies:
  - esbuild
