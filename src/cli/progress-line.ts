import type { DownloadProgress } from '../flash/download.js';
import { formatSize } from '../units.js';

/** Compression makes the rate swing from picture to picture, so it is taken over the last seconds. */
const RATE_SPAN_MS = 10_000;
/** A rate from less than this says more about buffers than about the wire. */
const FIRST_RATE_MS = 500;

/** `0.4 s`, `42 s`, `4 min 05 s`. */
export function formatDuration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  return whole < 60 ? `${whole} s` : `${Math.floor(whole / 60)} min ${String(whole % 60).padStart(2, '0')} s`;
}

/** Words each report of one transfer: `Writing  20%  1.20 of 6.00 MiB  24.1 KiB/s  3 min 24 s left`. */
export function progressLine(port: string): (progress: DownloadProgress, nowMs: number) => string {
  let samples: { atMs: number; doneBytes: number }[] = [];
  let lastPhase = '';
  return ({ phase, doneBytes, totalBytes }, nowMs) => {
    if (phase === 'connecting') return `Waiting for the module on ${port}`;
    if (phase !== lastPhase || doneBytes < samples.at(-1)!.doneBytes) samples = [];
    lastPhase = phase;
    if (samples.length === 0 || nowMs - samples.at(-1)!.atMs >= 100) samples.push({ atMs: nowMs, doneBytes });
    while (samples.length > 2 && nowMs - samples[1]!.atMs >= RATE_SPAN_MS) samples.shift();

    // Fixed decimals and widths keep the line from jumping about.
    const [unit, unitBytes, decimals] = totalBytes < 2 ** 20 ? ['KiB', 1024, 1] : ['MiB', 2 ** 20, 2];
    const [done, total] = [doneBytes, totalBytes].map((bytes) => (bytes / unitBytes).toFixed(decimals));
    const parts = [
      `${phase[0]!.toUpperCase()}${phase.slice(1)} ${`${Math.floor((100 * doneBytes) / (totalBytes || 1))}`.padStart(3)}%`,
      `${done!.padStart(total!.length)} of ${total} ${unit}`,
    ];
    const spanMs = nowMs - samples[0]!.atMs;
    const bytesPerSecond = ((doneBytes - samples[0]!.doneBytes) * 1000) / spanMs;
    if (spanMs >= FIRST_RATE_MS && bytesPerSecond > 0) {
      const left = formatDuration(Math.ceil((totalBytes - doneBytes) / bytesPerSecond)).replace('.0', '');
      parts.push(`${formatSize(Math.round(bytesPerSecond))}/s`, `${left} left`);
    }
    return parts.join('  ');
  };
}
