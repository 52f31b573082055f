import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { AssetList } from './asset-list.js';
import { ClashDialog } from './clash-dialog.js';
import { FlashMap } from './flash-map.js';
import { Icon } from './icon.js';
import { importFiles } from './importing.js';
import { Inspector } from './inspector.js';
import { Messages, Refusals } from './messages.js';
import { ScreenList } from './screen-list.js';
import { SourceEditor } from './source-editor.js';
import { Stage } from './stage.js';
import { state, useUpdates } from './store.js';
import { TopBar } from './top-bar.js';
import { Welcome } from './welcome.js';
import { words } from './words.js';

function Workspace(): JSX.Element {
  // While the manifest cannot be parsed, its text is the only thing that can be edited.
  if (state.value === null) {
    return (
      <div class="workspace text-only">
        <main>
          <SourceEditor />
          <Messages />
        </main>
      </div>
    );
  }
  return (
    <div class="workspace">
      <aside class="side left">
        <ScreenList />
        <AssetList />
      </aside>
      <main>
        {state.sourceOpen ? <SourceEditor /> : <Stage />}
        <Messages />
        <FlashMap />
      </main>
      <aside class="side right">
        <Inspector />
      </aside>
    </div>
  );
}

export function App(): JSX.Element {
  useUpdates();
  const [filesOver, setFilesOver] = useState(false);
  const { catalog, manifest, view, connected } = state;
  const started = !!manifest && manifest.text !== null;

  function onFiles(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setFilesOver(started && event.type === 'dragover');
    if (event.type === 'drop') importFiles(event.dataTransfer.files);
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the Import button does the same by keyboard.
    <div
      class="app"
      onDragOver={onFiles}
      onDrop={onFiles}
      onDragLeave={(event) => event.relatedTarget || setFilesOver(false)}
    >
      <TopBar ready={started && !!view} />
      {!connected && (
        <p class="banner" role="alert">
          {words.offline}
        </p>
      )}
      {started && view ? (
        <Workspace />
      ) : catalog && manifest && !started ? (
        <Welcome catalog={catalog} />
      ) : (
        <p class="centre muted">{words.loading}</p>
      )}
      {filesOver && (
        <div class="drop-cover">
          <Icon name="import" />
          {words.dropToImport}
        </div>
      )}
      <Refusals />
      {state.clash && <ClashDialog key={state.clash} {...state.clash} />}
    </div>
  );
}
