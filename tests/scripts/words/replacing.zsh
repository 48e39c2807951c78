s=banana
print ${s/a/o} ${s//a/o} ${s/#b/B} ${s/%a/A} ${s//[an]} ${s/a*n/-}
p=a/b; print ${p/\//:} ${s//?/x}
a=(ab cb); print ${a/b/X}

#> bonana bonono Banana bananA b b-a
#> a:b xxxxxx
#> aX cX
