/** name, or name with the first number after it that makes it new. */
export function unique(name: string, taken: readonly unknown[], joint = '_'): string {
  let free = name
  for (let n = 2; taken.includes(free); n++) free = `${name}${joint}${n}`
  return free
}
