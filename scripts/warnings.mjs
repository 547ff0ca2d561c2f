/** Whether a warning of rollup's is about a package's own code, which we cannot mend. */
const isForeign = ({ id, ids = [id] }) => ids.every((file) => file?.includes("node_modules"));

export function printWarning(warning, print) {
  if (warning.code === "UNRESOLVED_IMPORT") throw new Error(warning.message);
  if (!isForeign(warning)) print(warning);
}

export function failOnWarning(warning) {
  printWarning(warning, ({ message }) => {
    throw new Error(message);
  });
}
