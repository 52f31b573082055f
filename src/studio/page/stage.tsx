import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { addShape, addText } from './actions.js';
import { Canvas } from './canvas.js';
import { Icon, IconButton } from './icon.js';
import { screenSize } from './layers.js';
import { state, update } from './store.js';
import { nameOf, words } from './words.js';

const ZOOMS = [0.125, 0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 16];
const MARGIN_PX = 24;

function Toggle({ option }: { option: 'snap' | 'original' }): JSX.Element {
  return (
    <button
      type="button"
      class="quiet"
      title={words[`${option}Help`]}
      aria-pressed={state[option]}
      onClick={() => update({ [option]: !state[option] })}
    >
      {words[option]}
    </button>
  );
}

/** The screen, with the tools above it. */
export function Stage(): JSX.Element {
  const { device } = state.view!;
  const area = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const surface = area.current!.firstElementChild!;
    const measure = (): void =>
      setRoom({
        width: area.current!.clientWidth,
        height: Number.parseFloat(getComputedStyle(surface).minHeight),
      });
    const observer = new ResizeObserver(measure);
    observer.observe(area.current!);
    measure();
    return () => observer.disconnect();
  }, []);

  const { width, height } = screenSize();
  // Each of the module's pixels covers a whole number of the monitor's, or dither would show false patterns.
  const scaleOf = (zoom: number): number =>
    zoom < 1 ? zoom : Math.max(1, Math.round(zoom * devicePixelRatio)) / devicePixelRatio;
  const most = Math.min((room.width - 2 * MARGIN_PX) / width, (room.height - 2 * MARGIN_PX) / height);
  const fitting = ZOOMS.filter((each) => scaleOf(each) <= most).pop() ?? ZOOMS[0]!;
  const zoom = state.zoom === 'fit' ? fitting : state.zoom;
  const zoomBy = (steps: number): void => update({ zoom: ZOOMS[ZOOMS.indexOf(zoom) + steps] ?? zoom });

  useLayoutEffect(() => {
    const middle = area.current!.querySelector('.frame.chosen') ?? area.current!.querySelector('.glass')!;
    if (state.zoom !== 'fit') middle.scrollIntoView({ block: 'center', inline: 'center' });
  }, [zoom]);

  function onWheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(-Math.sign(event.deltaY));
  }

  const shapes = device.elementKinds.filter((kind) => !['picture', 'text', 'clear'].includes(kind));
  return (
    <section class="stage">
      <div class="tools">
        <button
          type="button"
          class="quiet"
          aria-label={words.add(nameOf('text'))}
          title={words.add(nameOf('text'))}
          onClick={() => addText()}
        >
          <Icon name="text" />
          {nameOf('text')}
        </button>
        {shapes.map((shape) => (
          <IconButton
            key={shape}
            icon={shape}
            label={words.add(nameOf(shape))}
            onClick={() => addShape(shape)}
          />
        ))}
        <span class="spring" />
        <Toggle option="snap" />
        <Toggle option="original" />
        <span class="rule" />
        <IconButton
          icon="minus"
          label={words.zoomOut}
          disabled={zoom === ZOOMS[0]}
          onClick={() => zoomBy(-1)}
        />
        <button
          type="button"
          class="quiet zoom"
          title={words.zoomToFit}
          onClick={() => update({ zoom: 'fit' })}
        >
          {zoom * 100}%
        </button>
        <IconButton
          icon="plus"
          label={words.zoomIn}
          disabled={zoom === ZOOMS.at(-1)}
          onClick={() => zoomBy(1)}
        />
      </div>
      <div ref={area} class="area" onWheel={onWheel}>
        <Canvas scale={scaleOf(zoom)} />
      </div>
    </section>
  );
}
