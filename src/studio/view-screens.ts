import { formatColor } from '../schema/color.js';
import type { Element } from '../screens/fields.js';
import { screenLayers } from '../screens/layers.js';
import type { ScreenJob } from '../screens/mark.js';
import { findPicture } from '../screens/picture-marks.js';
import type { LayerView } from './api.js';
import { lookOf, type RawElement } from './element-look.js';
import { imageId, type Painter } from './images.js';

export interface DrawnScreen {
  background: string;
  layers: LayerView[];
  painters: Map<string, Painter>;
}

/** Which file an element shows, and which of its frames. */
function shownBy(job: ScreenJob, typed: string): Pick<LayerView, 'source' | 'frame'> {
  const found = findPicture(job, typed);
  const frames = job.sequences?.find(({ source }) => source === found?.source)?.frames ?? [];
  return { source: found?.source, frame: Math.max(0, frames.indexOf(found?.name ?? '')) };
}

/** Each element as the module draws it. `written` holds the same elements as the manifest has them. */
export async function viewScreen(
  job: ScreenJob,
  elements: readonly Element[],
  written: readonly RawElement[],
): Promise<DrawnScreen> {
  const drawn = await screenLayers(job, elements);
  const painters = new Map<string, Painter>();
  const layers = drawn.layers.map(({ box, raster }, index): LayerView => {
    const element = elements[index]!;
    const look = lookOf(written[index]!);
    if (!box || element.kind === 'clear') return { look };
    const layer = {
      look,
      box: { x: box.x - (element.x ?? 0), y: box.y - (element.y ?? 0), width: box.width, height: box.height },
    };
    if (element.kind === 'picture') return { ...layer, ...shownBy(job, element.picture) };
    if (!raster) return layer;
    const image = imageId(String(raster.width), raster.data);
    painters.set(image, () => raster);
    return { ...layer, image };
  });
  return { background: formatColor(drawn.background), layers, painters };
}
