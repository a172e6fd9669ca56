import { networkInterfaces } from "node:os";
import { quote } from "../matrix-files/text.ts";
import { InputError } from "../numerics/errors.ts";

type Interfaces = ReturnType<typeof networkInterfaces>;

interface Address {
  readonly name: string;
  readonly address: string;
  readonly mac: string;
  readonly internal: boolean;
}

/** The adapters of containers, virtual machines and tunnels, which no phone in the room reaches. */
const VIRTUAL_NAME =
  /^(docker|br-|veth|virbr|vmnet|vboxnet|vnic|lx[cd]br|podman|cni|bridge\d|u?tun|tap|wg|zt|ppp|ipsec)|virtual|vmware|vpn|wsl|tailscale|zerotier|wireguard/i;
/** Windows may call such an adapter "Ethernet 2". These makers are VirtualBox, VMware and Hyper-V, and a tunnel has none. */
const VIRTUAL_MAKER = /^(0a:00:27|00:50:56:c0|00:15:5d|00:00:00)/i;
const PRIVATE = /^(10|192\.168|172\.(1[6-9]|2\d|3[01]))\./;

/** Lower is likelier to be the room's network. A computer gives itself a 169.254 address when no network answers. */
function doubtOf({ name, address, mac }: Address): number {
  if (address.startsWith("169.254.")) return 4;
  return (VIRTUAL_NAME.test(name) || VIRTUAL_MAKER.test(mac) ? 2 : 0) + (PRIVATE.test(address) ? 0 : 1);
}

function addressesOf(interfaces: Interfaces): Address[] {
  return Object.entries(interfaces)
    .flatMap(([name, list = []]) => list.filter(({ family }) => family === "IPv4").map((each) => ({ ...each, name })))
    .sort((one, other) => doubtOf(one) - doubtOf(other));
}

const named = ({ address, name }: Address): string => `${address} (${name})`;

/** The address to serve on: the one that the user names, or whose adapter they name, or for `true` the likeliest. */
export function chooseAddress(wanted: string | true, interfaces = networkInterfaces()): string {
  const all = addressesOf(interfaces);
  const found = all.find(({ name, address, internal }) =>
    wanted === true ? !internal : address === wanted || name.toLowerCase() === wanted.toLowerCase(),
  );
  if (found) return found.address;
  throw new InputError(
    wanted === true
      ? "--lan: this computer is on no network. Connect it, or leave the option out."
      : `--lan: this computer has no address or adapter ${quote(wanted)}. It has ${all.map(named).join(", ")}.`,
  );
}

/** Lines that offer the addresses that were not chosen, if there are any. */
export function otherAddresses(chosen: string, interfaces = networkInterfaces()): string {
  const others = addressesOf(interfaces).filter(({ address, internal }) => !internal && address !== chosen);
  const lines = others.map((each) => `  --lan ${named(each)}\n`).join("");
  return lines && `If a phone cannot open it, try another of this computer's addresses:\n${lines}`;
}
