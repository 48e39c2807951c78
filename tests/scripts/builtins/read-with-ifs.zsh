IFS=: read h m rest <<< '1:2:3:4'; print $h $m $rest
IFS= read -r line <<< '  kept  '; print "<$line>"

#> 1 2 3:4
#> <  kept  >
