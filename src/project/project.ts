import type { Device } from '../devices/device.js';
import type { LcdError } from '../errors.js';
import type { Manifest } from './manifest.js';

/** A manifest, or the lack of one, with the device that applies. */
export interface Project {
  /** The manifest's folder; without a manifest, the working folder. */
  root: string;
  manifestFile?: string;
  manifestText?: string;
  manifest: Manifest;
  /** The flag's device, else the manifest's, else the default. */
  device: Device;
  /** The device that the manifest, its lock file and its settings are for. */
  ownDevice: Device;
  /** Puts the manifest's file, line and column in front of a FieldError. Other errors pass through. */
  locate(error: LcdError): LcdError;
}
