#!/usr/bin/env node
import { existsSync, readFileSync } from 'node:fs';
import { cacheFile, runBundle } from './bundle.js';

runBundle(existsSync(cacheFile) ? readFileSync(cacheFile) : undefined);
