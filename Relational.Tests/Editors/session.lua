-- One editing session, for NeovimTests. It writes what it saw to seen.json.
local patience = 100000
local seen = {}

vim.opt.runtimepath:append(vim.env.PLUGIN)
vim.g.relational_command = vim.endswith(vim.env.TOOL, ".dll") and { "dotnet", vim.env.TOOL, "lsp" }
  or { vim.env.TOOL, "lsp" }

local function await(what, condition)
  assert(vim.wait(patience, condition, 20), "gave up waiting for " .. what)
end

local function joined(items, field)
  return table.concat(vim.tbl_map(function(item) return item[field] end, items), " ")
end

local function session()
  vim.cmd("edit main.rel")
  await("a diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
  seen.code = vim.diagnostic.get(0)[1].code
  seen.highlight = vim.fn.synIDattr(vim.fn.synID(2, 1, 1), "name")

  local client = (vim.lsp.get_clients or vim.lsp.get_active_clients)()[1]
  client.config.on_exit = function(status) seen.exitStatus = status end
  local function ask(method)
    local parameters = vim.lsp.util.make_position_params(0, "utf-16")
    parameters.range = { start = { line = 0, character = 0 }, ["end"] = { line = 2, character = 0 } }
    return vim.lsp.buf_request_sync(0, "textDocument/" .. method, parameters, patience)[client.id].result
  end

  -- The cursor and the edit come after a letter that is four bytes long and two UTF-16 units.
  vim.fn.search("double")
  seen.hover = ask("hover").contents.value
  local target = ask("definition")
  seen.definition = vim.fn.fnamemodify(vim.uri_to_fname(target.uri), ":t") .. ":" .. target.range.start.line + 1
  seen.symbols = joined(ask("documentSymbol"), "name")
  seen.completions = joined(ask("completion"), "label")
  seen.hints = joined(ask("inlayHint"), "label")

  vim.cmd("normal! F3r2")
  await("the diagnostic to go", function() return #vim.diagnostic.get(0) == 0 end)
  seen.acceptedText = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")

  vim.lsp.util.apply_text_edits(ask("formatting"), vim.api.nvim_get_current_buf(), "utf-16")
  seen.formattedText = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")

  vim.lsp.stop_client(client.id)
  await("the server to end", function() return client.is_stopped() and not vim.lsp.get_client_by_id(client.id) end)
  vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
end

vim.schedule(function()
  local succeeded, failure = pcall(session)
  io.stderr:write(succeeded and "" or failure)
  vim.cmd(succeeded and "qall!" or "cquit!")
end)
