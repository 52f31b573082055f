import { systemCode } from '../errors.js';
import { run } from './program.js';

// A reader that has seen enough (`lcdtool pack | head`) is no failure.
process.stdout.on('error', (error) => {
  if (systemCode(error) !== 'EPIPE') throw error;
});

void run(process.argv.slice(2));
