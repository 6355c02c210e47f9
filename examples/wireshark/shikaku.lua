-- A Wireshark dissector for Shikaku ZK:
--
--     tshark -X lua_script:shikaku.lua -r capture.pcapng -O shikaku
--
-- It reads the names of frames, fields and reasons from shikaku.proto, which it looks for in
-- $SHIKAKU_PROTO, beside this file, and where the source and the package keep it. It takes port
-- 7400, and any connection that starts with a Hello. Filters are named as in the schema:
-- shikaku.frame == "Verdict", shikaku.hello.key, shikaku.abort.reason, shikaku.encrypted.

local DEFAULT_PORT, HEADER_BYTES, TAG_BYTES, HELLO_MAX_BYTES = 7400, 4, 16, 512
local VARINT, LENGTH_DELIMITED = 0, 2
local TEXT_FIELDS = { protocols = true, protocol = true, suggestion = true }

-- ---- The schema ----

local function read_schema()
    local here = debug.getinfo(1, "S").source:match("^@?(.*[/\\])") or "./"
    local places = { os.getenv("SHIKAKU_PROTO") or here .. "shikaku.proto",
                     here .. "../../proto/shikaku.proto", here .. "../../shikaku.proto" }
    for _, path in ipairs(places) do
        local file = io.open(path)
        if file then
            local text = file:read("*a")
            file:close()
            return (text:gsub("//[^\n]*", ""))
        end
    end
    error("cannot find shikaku.proto: put it beside shikaku.lua, or set SHIKAKU_PROTO")
end

local schema, enums, messages = read_schema(), {}, {}
for name, body in schema:gmatch("enum%s+(%w+)%s*(%b{})") do
    enums[name] = {}
    for value, number in body:gmatch("%u+_([%u_]+)%s*=%s*(%d+)") do
        enums[name][tonumber(number)] = value:lower()
    end
end
for name, body in schema:gmatch("message%s+(%w+)%s*(%b{})") do
    messages[name] = {}
    for type_name, field, number in body:gmatch("(%w+)%s+([%w_]+)%s*=%s*(%d+)") do
        messages[name][tonumber(number)] = { type = type_name, name = field }
    end
end

local shikaku = Proto("shikaku", "Shikaku ZK")
local fields = {
    length = ProtoField.uint32("shikaku.length", "length"),
    frame = ProtoField.string("shikaku.frame", "frame"),
    encrypted = ProtoField.bytes("shikaku.encrypted", "Noise message"),
    unknown = ProtoField.bytes("shikaku.unknown", "unknown field"),
}
for _, body in pairs(messages.Frame) do
    for _, field in pairs(messages[body.type]) do
        local filter = "shikaku." .. body.name .. "." .. field.name
        if field.type ~= "bytes" then
            field.shown = ProtoField.uint32(filter, field.name, base.DEC, enums[field.type])
        else
            field.shown = (TEXT_FIELDS[field.name] and ProtoField.string or ProtoField.bytes)(
                filter, field.name)
        end
        fields[filter] = field.shown
    end
end
shikaku.fields = fields
local malformed = ProtoExpert.new("shikaku.malformed", "Not a frame of wire version 1",
                                  expert.group.MALFORMED, expert.severity.ERROR)
shikaku.experts = { malformed }

-- ---- Protobuf ----

local function read_varint(bytes, at)
    local value = 0
    for i = 0, math.min(9, bytes:len() - at - 1) do
        local byte = bytes(at + i, 1):uint()
        value = (value + byte % 128 * 128 ^ i % 2 ^ 32) % 2 ^ 32
        if byte < 128 then
            return math.floor(value), at + i + 1
        end
    end
end

-- Each item has a number, a range, and a value if it is a varint. Nil if they are not protobuf.
local function read_items(bytes)
    local items, at = {}, 0
    while at < bytes:len() do
        local tag, start = read_varint(bytes, at)
        local value, after = read_varint(bytes, start or bytes:len())
        if not value then
            return nil
        end
        local item = { number = math.floor(tag / 8) }
        if tag % 8 == VARINT then
            item.value, item.range, at = value, bytes(start, after - start), after
        elseif tag % 8 == LENGTH_DELIMITED and after + value <= bytes:len() then
            item.range, at = value > 0 and bytes(after, value) or nil, after + value
        else
            return nil
        end
        table.insert(items, item)
    end
    return items
end

-- The name of a frame's message, and its items.
local function read_frame(payload)
    local outer = payload and read_items(payload)
    local body = outer and #outer == 1 and not outer[1].value and messages.Frame[outer[1].number]
    local items = body and (not outer[1].range and {} or read_items(outer[1].range))
    if items then
        return body.type, items
    end
end

-- ---- Connections ----

local stream_index = Field.new("tcp.stream")
local hellos = {} -- By stream and then by sender: the Hello's packet, and whether it has noise.

function shikaku.init()
    hellos = {}
end

local function has_noise(items)
    for _, item in ipairs(items) do
        if (messages.Hello[item.number] or {}).name == "noise" then
            return true
        end
    end
    return false
end

local function is_encrypted(packet, size, name, items)
    local stream = stream_index().value
    hellos[stream] = hellos[stream] or {}
    local of_stream, sender = hellos[stream], tostring(packet.src) .. ":" .. packet.src_port
    if name == "Hello" and not of_stream[sender] then
        of_stream[sender] = { packet = packet.number, has_noise = has_noise(items) }
    end
    local with_noise = 0
    for _, hello in pairs(of_stream) do
        with_noise = with_noise + (hello.has_noise and hello.packet <= packet.number and 1 or 0)
    end
    -- What is too short for a ciphertext can only be a dialer's plain Abort.
    return with_noise == 2 and size > TAG_BYTES and
               not (name == "Hello" and of_stream[sender].packet == packet.number)
end

local function show_items(tree, name, items)
    for _, item in ipairs(items) do
        local field = messages[name][item.number]
        if field and item.value and field.type ~= "bytes" then
            tree:add(field.shown, item.range, item.value)
        elseif item.range then
            local fits = field and not item.value and field.type == "bytes"
            tree:add(fits and field.shown or fields.unknown, item.range)
        end
    end
end

local function dissect_one(bytes, packet, root)
    local size = bytes:len() - HEADER_BYTES
    local payload = size > 0 and bytes(HEADER_BYTES) or nil
    local name, items = read_frame(payload)
    local tree = root:add(shikaku, bytes())
    tree:add(fields.length, bytes(0, HEADER_BYTES))
    if is_encrypted(packet, size, name, items) then
        name = "Encrypted"
        tree:add(fields.encrypted, payload)
    elseif name then
        show_items(tree, name, items)
    else
        name = "Malformed"
        tree:add_proto_expert_info(malformed)
    end
    tree:add(fields.frame, bytes(), name)
    tree:append_text(", " .. name)
    packet.cols.protocol = "Shikaku"
    packet.cols.info = name .. " "
    packet.cols.info:fence()
    return bytes:len()
end

local function whole_length(bytes, _, offset)
    return HEADER_BYTES + bytes(offset, HEADER_BYTES):uint()
end

function shikaku.dissector(bytes, packet, root)
    dissect_tcp_pdus(bytes, root, HEADER_BYTES, whole_length, dissect_one)
    return bytes:len()
end

DissectorTable.get("tcp.port"):add(DEFAULT_PORT, shikaku)
shikaku:register_heuristic("tcp", function(bytes, packet, root)
    local size = bytes:len() > HEADER_BYTES and bytes(0, HEADER_BYTES):uint() or 0
    if size == 0 or size > math.min(HELLO_MAX_BYTES, bytes:len() - HEADER_BYTES) then
        return false
    end
    local name, items = read_frame(bytes(HEADER_BYTES, size))
    if name ~= "Hello" or #items < 5 then
        return false
    end
    packet.conversation = shikaku
    shikaku.dissector(bytes, packet, root)
    return true
end)
