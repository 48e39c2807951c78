- id: zlet
  name: zlet --lint
  description: Finds traps in the arithmetic of zsh, bash, ksh and sh scripts
  entry: zlet --lint
  language: rust
  types_or: [zsh, bash, ksh, sh, dash]
