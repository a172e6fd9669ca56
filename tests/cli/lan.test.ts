import { expect, test } from "vitest";
import { chooseAddress, otherAddresses } from "../../src/cli/lan.ts";

const at = (address, more = {}) => [{ address, family: "IPv4", internal: false, mac: "a4:83:e7:00:00:01", ...more }];
const own = { lo: at("127.0.0.1", { internal: true }), six: at("fe80::1", { family: "IPv6" }) };
const laptop = {
  ...own,
  docker0: at("172.17.0.1"),
  "vEthernet (WSL)": at("172.28.0.1"),
  "Ethernet 2": at("192.168.56.1", { mac: "0a:00:27:00:00:0c" }),
  utun3: at("10.8.0.2"),
  "Wi-Fi": at("192.168.1.20"),
};

test("the address for the room is a private one, if there is one", () => {
  expect(chooseAddress(true, { ...own, eth0: at("203.0.113.9"), wifi: at("192.168.1.20") })).toBe("192.168.1.20");
  expect(chooseAddress(true, { ...own, eth0: at("169.254.3.4"), campus: at("203.0.113.9") })).toBe("203.0.113.9");
  expect(() => chooseAddress(true, own)).toThrow(/on no network/);
});

test("a virtual adapter is the last resort", () => {
  expect(chooseAddress(true, laptop)).toBe("192.168.1.20");
  expect(chooseAddress(true, { ...laptop, "Wi-Fi": at("203.0.113.9") })).toBe("203.0.113.9");
  expect(chooseAddress(true, { ...own, docker0: laptop.docker0 })).toBe("172.17.0.1");
});

test("the user names an address or an adapter, and is told of the others", () => {
  expect(chooseAddress("10.8.0.2", laptop)).toBe("10.8.0.2");
  expect(chooseAddress("ethernet 2", laptop)).toBe("192.168.56.1");
  expect(() => chooseAddress("192.168.1.2", laptop)).toThrow(/no address or adapter.*192\.168\.1\.20 \(Wi-Fi\)/);
  expect(otherAddresses("192.168.1.20", laptop).match(/(?<=--lan )\S+/g)).toEqual([
    "172.17.0.1",
    "172.28.0.1",
    "192.168.56.1",
    "10.8.0.2",
  ]);
  expect(otherAddresses("172.17.0.1", { ...own, docker0: laptop.docker0 })).toBe("");
});
