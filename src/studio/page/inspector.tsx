import type { JSX } from 'preact';
import { AssetPanel } from './asset-panel.js';
import { DevicePanel, SettingsPanel } from './device-panel.js';
import { ElementPanel } from './element-panel.js';
import { state, type Tab, update } from './store.js';
import { words } from './words.js';

const PANELS: Record<Tab, () => JSX.Element> = {
  element: ElementPanel,
  asset: AssetPanel,
  device: DevicePanel,
  settings: SettingsPanel,
};
const TABS = Object.keys(PANELS) as Tab[];

function onKeyDown(event: KeyboardEvent): void {
  const step = { ArrowRight: 1, ArrowLeft: TABS.length - 1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const tab = TABS[(TABS.indexOf(state.tab) + step) % TABS.length]!;
  update({ tab });
  document.getElementById(`tab-${tab}`)!.focus();
}

export function Inspector(): JSX.Element {
  const Panel = PANELS[state.tab];
  return (
    <>
      <div class="tabs" role="tablist" onKeyDown={onKeyDown}>
        {TABS.map((tab) => (
          <button
            key={tab}
            id={`tab-${tab}`}
            type="button"
            role="tab"
            aria-selected={tab === state.tab}
            tabIndex={tab === state.tab ? 0 : -1}
            onClick={() => update({ tab })}
          >
            {words.tabs[tab === 'asset' && state.asset?.kind === 'font' ? 'font' : tab]}
          </button>
        ))}
      </div>
      <div key={state.tab} class="panel" role="tabpanel" aria-labelledby={`tab-${state.tab}`}>
        <Panel />
      </div>
    </>
  );
}
