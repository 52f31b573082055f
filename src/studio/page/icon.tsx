import type { JSX } from 'preact';

/** Strokes on a grid of 16. */
const PATHS: Record<string, string> = {
  undo: 'M5.5 3 2.5 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7',
  redo: 'm10.5 3 3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9',
  plus: 'M8 3v10M3 8h10',
  minus: 'M3 8h10',
  close: 'm4 4 8 8M12 4l-8 8',
  check: 'm3 8.5 3.5 3.5L13 4.5',
  rename: 'm2.5 13.5.7-3L11 2.7 13.3 5l-7.8 7.8zM9.5 4.2l2.3 2.3',
  trash: 'M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9',
  copy: 'M5.5 5.5h8v8h-8zM10.5 3.5v-1h-8v8h1',
  up: 'M8 13V3M4 7l4-4 4 4',
  down: 'M8 3v10M4 9l4 4 4-4',
  import: 'M8 2v8M5 7l3 3 3-3M2.5 10.5v3h11v-3',
  code: 'M5 4.5 1.5 8 5 11.5M11 4.5 14.5 8 11 11.5M9 3 7 13',
  warning: 'M8 2 1.5 13.5h13zM8 6.5v3M8 11.4v.2',
  error: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M8 5v3.5M8 10.8v.2',
  play: 'M5 3v10l8-5z',
  pause: 'M5.5 3v10M10.5 3v10',
  screen: 'M2 3.5h12v8H2zM5.5 14h5',
  picture: 'M2 3h12v10H2zM2 11l3.5-3.5 3 3 2-2L14 12M10.5 5.9v.2',
  text: 'M3 5V3h10v2M8 3v10M6 13h4',
  line: 'M3 13 13 3',
  rect: 'M2.5 3.5h11v9h-11z',
  circle: 'M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11',
  box: 'M2 3h12v10H2zM4.5 10.5h7v-5',
  button:
    'M4 4.5h8a2.5 2.5 0 0 1 2.5 2.5v2a2.5 2.5 0 0 1-2.5 2.5H4A2.5 2.5 0 0 1 1.5 9V7A2.5 2.5 0 0 1 4 4.5M5.5 8h5',
  edit: 'M1.5 4h13v8h-13zM4.5 6.2v3.6',
  clear: 'M2.5 2.5h11v11h-11zM2.5 8 8 2.5M2.5 13.5l11-11M8 13.5 13.5 8',
};

export function Icon({ name }: { name: string }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={Object.hasOwn(PATHS, name) ? PATHS[name] : PATHS.error} />
    </svg>
  );
}

interface IconButtonProps {
  icon: string;
  label: string;
  keys?: string;
  disabled?: boolean;
  onClick(): void;
}

/** Stays focusable while disabled, so that the keyboard does not lose its place. */
export function IconButton({ icon, label, keys, disabled, onClick }: IconButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class="quiet square"
      aria-label={label}
      title={keys ? `${label} (${keys})` : label}
      aria-disabled={disabled}
      onClick={() => disabled || onClick()}
    >
      <Icon name={icon} />
    </button>
  );
}
