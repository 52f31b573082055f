import { deleteElement, duplicateElement, nudge, reorder, selectElement, travel } from './actions.js';
import { state } from './store.js';

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

function actionFor({ key, ctrlKey, metaKey, shiftKey, altKey }: KeyboardEvent, target: Element) {
  if (altKey) return undefined;
  if (ctrlKey || metaKey) {
    const letter = key.toLowerCase();
    if (letter === 'z' || letter === 'y') return () => travel(letter === 'z' && !shiftKey ? 'undo' : 'redo');
    return letter === 'd' && state.element !== undefined ? duplicateElement : undefined;
  }
  if (state.element === undefined || target.matches('input, select')) return undefined;
  const [arrow, step] = [ARROWS[key], shiftKey ? 10 : 1];
  if (arrow) return () => nudge(arrow[0] * step, arrow[1] * step);
  if (key === '[' || key === ']') return () => reorder(key === ']' ? 1 : -1);
  if (key === 'Escape') return () => selectElement(undefined);
  return key === 'Delete' || key === 'Backspace' ? deleteElement : undefined;
}

/** The keys that work anywhere but in text that is being typed, and in lists that have taken them. */
export function onShortcut(event: KeyboardEvent): void {
  const target = event.target as Element;
  if (event.defaultPrevented || target.closest('input[type=text], input[type=search], textarea, dialog'))
    return;
  const action = actionFor(event, target);
  if (!action) return;
  event.preventDefault();
  action();
}
