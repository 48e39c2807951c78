by_name() { [[ a == b ]]; return status; }
by_name; echo $?
in_text() { local what='?'; (( 0 )); echo $(( what )); }
in_text
[[ a == b ]]
read line <<END
status $?
END
echo $line
for (( i = 0; i < 3 && $? == 0; i++ )); do echo pass $i; (( 0 )); done
report() { echo $?; }
for i in 1 2; do (( i == 1 )); report; done
for i in 1 2; do [[ $i -eq 2 ]]; eval 'echo $?'; done
(( 0 )); echo $(echo $?)
name=status; (( 0 )); echo ${(P)name}

#> 1
#> 1
#> status 1
#> pass 0
#> 0
#> 1
#> 1
#> 0
#> 1
#> 1
