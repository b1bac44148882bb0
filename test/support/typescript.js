import ts from 'typescript';

/** TypeScript's own answers for an importer, under a config. */
export function typescriptResolves(config, importer) {
  const overrides = {
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    allowJs: true
  };
  const { options } = ts.getParsedCommandLineOfConfigFile(config, overrides, ts.sys);
  return (specifier) =>
    ts.resolveModuleName(specifier, importer, options, ts.sys).resolvedModule?.resolvedFileName;
}
