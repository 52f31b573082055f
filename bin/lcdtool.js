#!/usr/bin/env node
require('./chunks.js').loadChunk('./cli.cjs');
