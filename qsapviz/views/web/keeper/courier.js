// Hands the keeper its data between whole runs of the page, while some work is still growing.

export function create() {
  return { update: (detail) => detail.session && dispatchEvent(new CustomEvent("qsapviz-keep", { detail })) };
}
