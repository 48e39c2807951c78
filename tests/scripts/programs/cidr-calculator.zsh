# Network, broadcast and host count of each block on stdin, in bash habits.
ip_to_int() {
  local a b c d
  IFS=. read -r a b c d <<< "$1"
  echo $(( (a << 24) | (b << 16) | (c << 8) | d ))
}

int_to_ip() {
  local ip="" shift_by
  for shift_by in 24 16 8 0; do
    ip+="${ip:+.}$(( ($1 >> shift_by) & 255 ))"
  done
  echo "$ip"
}

pattern='^([0-9]{1,3}\.){3}[0-9]{1,3}/[0-9]{1,2}$'
bad=0
while IFS= read -r block; do
  if ! [[ $block =~ $pattern ]] || [ "${block#*/}" -gt 32 ]; then
    echo "skipping $block" >&2
    bad=$((bad + 1))
    continue
  fi
  bits=${block#*/}
  address=$(ip_to_int "${block%/*}")
  mask=$(( (0xFFFFFFFF << (32 - bits)) & 0xFFFFFFFF ))
  network=$(( address & mask ))
  broadcast=$(( network | (~mask & 0xFFFFFFFF) ))
  hosts=$(( bits >= 31 ? 2 ** (32 - bits) : 2 ** (32 - bits) - 2 ))
  printf '%-18s %-15s %-15s %-15s %d\n' "$block" "$(int_to_ip $mask)" \
    "$(int_to_ip $network)" "$(int_to_ip $broadcast)" $hosts
done
exit $bad

#< 192.168.1.130/26
#< 10.20.30.40/8
#< 172.16.5.4/31
#< 10.0.0.1/40
#< 0.0.0.0/0
#> 192.168.1.130/26   255.255.255.192 192.168.1.128   192.168.1.191   62
#> 10.20.30.40/8      255.0.0.0       10.0.0.0        10.255.255.255  16777214
#> 172.16.5.4/31      255.255.255.254 172.16.5.4      172.16.5.5      2
#> 0.0.0.0/0          0.0.0.0         0.0.0.0         255.255.255.255 4294967294
#! skipping 10.0.0.1/40
#? 1
