/** The exceptions that the plugin has kept from the build while it worded a diagnostic. One that is left here fails its test. */
export const diagnosticErrors = [];
