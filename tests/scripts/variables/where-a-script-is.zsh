echo ${ZSH_SCRIPT:t} ${ZSH_ARGZERO:t} $ZSH_SUBSHELL $(echo $ZSH_SUBSHELL)

#> where-a-script-is.zsh where-a-script-is.zsh 0 1
