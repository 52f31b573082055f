import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { addScreen, deleteScreen, renameScreen } from './actions.js';
import { Icon, IconButton } from './icon.js';
import { ListBox } from './list-box.js';
import { currentScreen, errorsAt, section, showScreen } from './store.js';
import { words } from './words.js';

function NameInput({ name, onDone }: { name: string; onDone(): void }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    input.current!.focus();
    input.current!.select();
  }, []);
  return (
    <input
      ref={input}
      type="text"
      aria-label={words.screenName}
      defaultValue={name}
      onClick={(event) => event.stopPropagation()}
      onBlur={(event) => {
        renameScreen(name, event.currentTarget.value.trim());
        onDone();
      }}
      onKeyDown={(event) => {
        event.stopPropagation();
        if (event.isComposing || (event.key !== 'Enter' && event.key !== 'Escape')) return;
        if (event.key === 'Escape') event.currentTarget.value = name;
        event.currentTarget.closest<HTMLElement>('.list')!.focus();
      }}
    />
  );
}

export function ScreenList(): JSX.Element {
  const [renaming, setRenaming] = useState<string>();
  const names = Object.keys(section('screens'));
  const current = currentScreen();
  const none = current === undefined;

  function onOtherKey(key: string): boolean {
    if (key === 'F2') setRenaming(current);
    if (key === 'Delete') deleteScreen(current!);
    return key === 'F2' || key === 'Delete';
  }

  return (
    <section class="screens">
      <header>
        <h2>{words.screens}</h2>
        <IconButton
          icon="rename"
          label={words.renameScreen}
          keys="F2"
          disabled={none}
          onClick={() => setRenaming(current)}
        />
        <IconButton
          icon="trash"
          label={words.deleteScreen}
          disabled={none}
          onClick={() => deleteScreen(current!)}
        />
        <IconButton icon="plus" label={words.addScreen} onClick={() => setRenaming(addScreen())} />
      </header>
      {none ? (
        <p class="empty">{words.noScreens}</p>
      ) : (
        <ListBox
          label={words.screens}
          class="short"
          items={names}
          selected={names.indexOf(current)}
          rowHeight={30}
          onSelect={showScreen}
          onActivate={(name) => setRenaming(name)}
          onOtherKey={onOtherKey}
          row={(name) => (
            <>
              <Icon name="screen" />
              {name === renaming ? (
                <NameInput name={name} onDone={() => setRenaming(undefined)} />
              ) : (
                <span class="clipped spring">{name}</span>
              )}
              {errorsAt('screens', name).length > 0 && (
                <span class="error" title={words.hasErrors}>
                  <Icon name="error" />
                </span>
              )}
            </>
          )}
        />
      )}
    </section>
  );
}
