import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { ClashAnswer, State } from './store.js';
import { words } from './words.js';

/** Asks what to do with an imported file whose name is taken. Escape skips it. */
export function ClashDialog({ name, more, answer }: NonNullable<State['clash']>): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const forAll = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => dialog.current!.showModal(), []);
  const close = (action: ClashAnswer['action']) => () => dialog.current!.close(action);
  const onClose = (): void =>
    answer({
      action: (dialog.current!.returnValue || 'skip') as ClashAnswer['action'],
      forAll: !!forAll.current?.checked,
    });
  return (
    <dialog ref={dialog} class="card" aria-labelledby="clash-title" onClose={onClose}>
      <h1 id="clash-title">{words.clashTitle}</h1>
      <p>{words.clash(name)}</p>
      {more && (
        <label class="check">
          <input type="checkbox" ref={forAll} /> {words.forAll}
        </label>
      )}
      <div class="buttons">
        <button type="button" onClick={close('skip')}>
          {words.skip}
        </button>
        <button type="button" onClick={close('rename')}>
          {words.keepBoth}
        </button>
        <button type="button" class="danger" onClick={close('replace')}>
          {words.replace}
        </button>
      </div>
    </dialog>
  );
}
