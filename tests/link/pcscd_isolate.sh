#!/usr/bin/env bash
# pcscd_isolate.sh HOME DRIVER COMMAND...
# The first process in the namespaces of pcscd_rig.sh. Takes away every way to a real reader, keeps
# the one driver in HOME, and then runs the command. Any step that fails ends it.
set -eu
home=$1 driver=$2
shift 2

if (($$ != 1)); then
    echo "pcscd_isolate.sh changes mounts, so only pcscd_rig.sh may start it" >&2
    exit 1
fi

hide() {
    local folder
    for folder in "$@"; do
        [[ ! -d $folder ]] || mount --no-mtab -t tmpfs hidden "$folder"
    done
}

ip link set lo up

# The sockets of the machine's pcscd, udev and D-Bus.
hide /run
[[ -L /var/run ]] || hide /var/run
mkdir -p /run/pcscd "$home/tmp" "$home/dev/shm"

# Every driver but vpcd, and the machine's list of serial readers.
cp "$driver" "$home/libifdvpcd.so"
hide /usr/{,local/}lib{,64}/pcsc /etc/reader.conf.d

# Every USB and serial device: where they are found, and where they are opened.
hide /sys/bus /sys/class
for device in null zero full random urandom; do
    touch "$home/dev/$device"
    mount --no-mtab --bind "/dev/$device" "$home/dev/$device"
done
ln -s /proc/self/fd "$home/dev/fd"
ln -s fd/0 "$home/dev/stdin"
ln -s fd/1 "$home/dev/stdout"
ln -s fd/2 "$home/dev/stderr"
mount --no-mtab --rbind "$home/dev" /dev

# Whatever points the client at another socket or library, or pcscd at other drivers.
unset "${!PCSCLITE_@}" "${!LIBPCSCLITE_@}" LD_PRELOAD LISTEN_FDS LISTEN_PID
export TMPDIR=$home/tmp

touch "$home/inside"
exec "$@"
