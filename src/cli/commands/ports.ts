import type { Command } from 'commander';
import { listPorts } from '../../link/ports.js';
import { addExamples } from '../flags.js';
import { note, print, printJson, table } from '../terminal.js';

export function define(command: Command): void {
  addExamples(command, 'lcdtool ports')
    .option('--json', 'print the list as JSON')
    .action(async (flags: { json?: boolean }) => {
      const ports = await listPorts();
      if (flags.json) return printJson(ports);
      if (ports.length === 0) {
        return note("No serial port was found. Check the adapter's cable and driver, or try --port sim.");
      }
      const rows = ports.map(({ port, description, usbId, serialNumber }) =>
        [port, description, usbId, serialNumber].map((cell) => cell ?? ''),
      );
      print(table([['Port', 'Description', 'USB id', 'Serial number'], ...rows]));
    });
}
