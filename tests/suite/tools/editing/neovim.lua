-- Edits `calc.lr` through Neovim's own client. Any failed step ends Neovim with status 1.

--- How long a step may take, in milliseconds.
local patience = 30000

local function await(what, condition)
  assert(vim.wait(patience, condition, 20), "no " .. what)
end

local function same(found, expected)
  assert(vim.deep_equal(found, expected), vim.inspect(found) .. " is not " .. vim.inspect(expected))
end

local function line(number)
  return vim.fn.getline(number)
end

local function go_to(text)
  assert(vim.fn.search("\\V" .. text, "cw") > 0, "no " .. text)
end

--- Waits for one message with this code, and returns it with the text that it is on.
local function message(code)
  await(code, function()
    local all = vim.diagnostic.get(0)
    return #all == 1 and all[1].code == code
  end)
  local only = vim.diagnostic.get(0)[1]
  return only, line(only.lnum + 1):sub(only.col + 1, only.end_col)
end

local function no_messages()
  await("end of the messages", function() return #vim.diagnostic.get(0) == 0 end)
end

local function ask(method, params)
  params = params or vim.lsp.util.make_position_params(0, "utf-16")
  local _, response = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, patience))
  return response.result
end

local function steps()
  vim.ui.select = function(items, _, choose) choose(items[1]) end

  same(select(2, message("unknown-name")), "Digt")
  await("colours", function() return vim.fn.synIDattr(vim.fn.synID(1, 10, true), "name") == "rustString" end)
  go_to("Digt")
  vim.lsp.buf.code_action()
  no_messages()

  local file = { textDocument = vim.lsp.util.make_text_document_params() }
  vim.lsp.util.apply_text_edits(ask("formatting", file), vim.fn.bufnr(), "utf-16")
  same(line(3), '    "é😀" d:Digit => d.parse().unwrap(),')
  same(ask("documentSymbol", file)[1].name, "Sum")
  assert(#ask("semanticTokens/full", file).data > 0)

  go_to("Sum")
  assert(ask("hover").contents.value:find("**Shortest example** `é😀 Digit`", 1, true))
  go_to("Digit")
  same(#ask("references"), 2)
  assert(#vim.tbl_filter(function(item) return item.label == "Digit" end, ask("completion")) == 1)
  vim.lsp.buf.rename("Cipher")
  await("renaming", function() return line(3):find("d:Cipher") ~= nil end)
  go_to("Cipher")
  -- Neovim tells the server of the edit of the other file a little later.
  await("definition", function() return #ask("definition") == 1 end)
  vim.lsp.buf.definition()
  await("jump", function() return vim.fn.expand("%:t") == "tokens.lr" end)
  same({ line(1), vim.fn.col(".") }, { 'token Cipher = r"[0-9]";', 7 })
  vim.cmd("silent write | silent buffer calc.lr")

  vim.fn.append(3, '    l:Sum "+" r:Sum => { let _ = "😀"; l.plus(r) }')
  await("example", function() return message("conflict").message:find("two trees") ~= nil end)
  go_to("l:Sum")
  vim.lsp.buf.code_action()
  no_messages()
  same(line(3), '    left "+";')

  -- Cargo may have to build lrgen first.
  patience = 20 * patience
  vim.cmd("silent write")
  local error, text = message("E0599")
  same({ error.source, text }, { "rustc", "plus" })
  same(select(2, io.open("calc.lr", "rb"):read("*a"):gsub("\r\n", "")), vim.fn.line("$"))

  local function running()
    return (vim.lsp.get_clients or vim.lsp.get_active_clients)()
  end
  local server = running()[1]
  if vim.fn.has("nvim-0.11") == 1 then server:stop() else server.stop() end
  await("end of the server", function() return #running() == 0 end)
  vim.cmd("silent edit")
  vim.fn.append(0, "rule Lost { () }")
  message("unreachable-rule")
end

local has_passed, failure = xpcall(steps, debug.traceback)
if has_passed then
  io.stdout:write("all steps passed\n")
  vim.cmd("qall!")
else
  io.stderr:write(failure .. "\n" .. vim.inspect(vim.diagnostic.get(0)))
  vim.cmd("cquit 1")
end
