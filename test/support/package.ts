import { entryPoints as paths } from "../../scripts/build/entry-points.js";

/** The package's import paths, each with its built file. */
export const entryPoints = paths.map(({ name, path }) => ({ name, file: `dist/${path}.js` }));
