const names: Record<string, string> = {
  python: 'Python',
  matlab: 'MATLAB',
  julia: 'Julia',
  forge: 'FORGE',
  slurm: 'Slurm',
  command: 'Command',
}

/** How a tool or a backend is written for people. */
export const toolName = (name: string) => names[name] ?? name
