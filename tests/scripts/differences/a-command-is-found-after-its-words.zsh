hide() { echo() { print hidden } }
functions -M hide
echo $(( hide() ))

#> hidden
