(exit 5)
echo $(( 1/0 ))

#! division by zero
#? 1
