#!/usr/bin/env node
import { programs } from './bundle.js';

process.getBuiltinModule('node:module').enableCompileCache?.();
await (await programs.cli()).main();
