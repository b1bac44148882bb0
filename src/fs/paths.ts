import path from 'node:path';

export const IS_WINDOWS: boolean = process.platform === 'win32';

/** No longer path can be opened. */
export const MAX_PATH_LENGTH: number = IS_WINDOWS ? 32_767 : 4096;

/** The file that stands for its folder, without an extension. */
export const INDEX: string = 'index';

export const SCRIPT_EXTENSION: RegExp = /\.(?:[cm]?[jt]s|[jt]sx|json)$/;

export const TYPESCRIPT_FILE: RegExp = /\.(?:[cm]?ts|tsx)$/;

export const DECLARATION_FILE: RegExp = /\.d\.(?:[cm]|[^.]+\.)?ts$/;

export function toSlashes(file: string): string {
  return IS_WINDOWS ? file.replaceAll('\\', '/') : file;
}

/** Whether `file` is `folder` or lies below it. Both are absolute and normalised. */
export function isInside(file: string, folder: string): boolean {
  if (IS_WINDOWS) {
    file = file.toLowerCase();
    folder = folder.toLowerCase();
  }
  if (!file.startsWith(folder)) return false;
  return file.length === folder.length || file[folder.length] === path.sep || folder.endsWith(path.sep);
}

export function isInstalled(file: string): boolean {
  return toSlashes(file).includes('/node_modules/');
}

/** The way from a folder to a file, with slashes on every system. */
export const relativePath = (folder: string, file: string): string => toSlashes(path.relative(folder, file));

/** Whether a module's id is a path, and no name or virtual module. */
export const isFileId = (id: string): boolean => path.isAbsolute(id) && !id.includes('\0');
