import { zipSync } from "fflate";

export function zip(files, options) {
  const entries = Object.entries(files).map(([path, content]) => [path, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { mtime: "2020-01-01", ...options }));
}

/** Changes the first record of an archive's directory. */
export function withDirectory(archive, change) {
  change(archive.subarray(archive.indexOf("PK\x01\x02")));
  return archive;
}

/** An archive of one stored file, with its sizes and places in the ZIP64 records. */
export function zip64(path, content) {
  const plain = zip({ [path]: content }, { level: 0 });
  const start = plain.indexOf("PK\x01\x02");
  const wide = (...values) => Buffer.from(new BigUint64Array(values.map(BigInt)).buffer);
  const entry = Buffer.concat([
    plain.subarray(start, -22),
    Buffer.from([1, 0, 24, 0]),
    wide(content.length, content.length, 0),
  ]);
  entry.fill(255, 20, 28).fill(255, 42, 46).writeUInt16LE(28, 30);
  const record = [Buffer.from("PK\x06\x06"), wide(44), Buffer.alloc(12), wide(1, 1, entry.length, start)];
  const locator = [Buffer.from("PK\x06\x07\0\0\0\0"), wide(start + entry.length), Buffer.from([1, 0, 0, 0])];
  return Buffer.concat([plain.subarray(0, start), entry, ...record, ...locator, plain.subarray(-22).fill(255, 8, 20)]);
}

export function tar(files) {
  const record = (path, content, type) => {
    const block = Buffer.alloc(512 + Math.ceil(content.length / 512) * 512);
    block.write(path.slice(0, 99));
    block.write(content.length.toString(8).padStart(11, "0"), 124);
    block.write(type, 156);
    block.write("ustar\x0000", 257);
    block.write(content, 512);
    return block;
  };
  const records = Object.entries(files).flatMap(([path, content]) => [
    ...(path.length > 99 ? [record("././@LongLink", path, "L")] : []),
    record(path, content, "0"),
  ]);
  return Buffer.concat([...records, Buffer.alloc(1024)]);
}
