# Well-known 32-bit hashes of a string, in bash habits.
bytes_of() {
  local i code
  bytes=()
  for ((i = 0; i < ${#1}; i++)); do
    printf -v code '%d' "'${1:$i:1}"
    bytes+=("$code")
  done
}

function crc32 {
  local crc=$((0xFFFFFFFF)) byte bit
  for byte in "${bytes[@]}"; do
    ((crc ^= byte))
    for bit in {1..8}; do
      ((crc = (crc >> 1) ^ (crc & 1 ? 0xEDB88320 : 0)))
    done
  done
  printf '%08x' $((crc ^ 0xFFFFFFFF))
}

function fnv1a {
  local hash=2166136261 byte
  for byte in "${bytes[@]}"; do
    hash=$((((hash ^ byte) * 16777619) & 0xFFFFFFFF))
  done
  printf '%08x' "$hash"
}

function adler32 {
  local a=1 b=0 byte
  for byte in "${bytes[@]}"; do
    let "a = (a + byte) % 65521" "b = (b + a) % 65521"
  done
  printf '%04x%04x' $b $a
}

for text in "" 123456789 "The quick brown fox"; do
  bytes_of "$text"
  echo "\"$text\""
  for method in crc32 fnv1a adler32; do
    echo -e "\t$method\t$($method)"
  done
done

#> ""
#> 	crc32	00000000
#> 	fnv1a	811c9dc5
#> 	adler32	00000001
#> "123456789"
#> 	crc32	cbf43926
#> 	fnv1a	bb86b11c
#> 	adler32	091e01de
#> "The quick brown fox"
#> 	crc32	b74574de
#> 	fnv1a	ae4d67e2
#> 	adler32	452e0714
