n=2
while read -r line; do print -r "<$line>"; done <<EOF
$n $(( n * 2 )) \$n "q" $(print sub)
EOF
read -r line <<'EOF'
$n
EOF
print -r $line
IFS= read -r line <<-EOF
	indented
	EOF
print -r "<$line>"

#> <2 4 $n "q" sub>
#> $n
#> <indented>
