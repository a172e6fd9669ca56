import { expect, test } from "vitest";
import { lanAddress } from "../../src/cli/serve.ts";

const at = (address, family = "IPv4", internal = false) => [{ address, family, internal }];

test("the address for the room is a private one, if there is one", () => {
  const own = { loopback: at("127.0.0.1", "IPv4", true), six: at("fe80::1", "IPv6") };
  expect(lanAddress({ ...own, tunnel: at("203.0.113.9"), wifi: at("192.168.1.20") })).toBe("192.168.1.20");
  expect(lanAddress({ ...own, campus: at("203.0.113.9") })).toBe("203.0.113.9");
  expect(() => lanAddress(own)).toThrow(/on no network/);
});
