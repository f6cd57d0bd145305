// Hands the keeper its data between whole runs of the page, while some work is still growing.

export function create() {
  return { update: (detail) => dispatchEvent(new CustomEvent("qsapviz-keep", { detail })) };
}
