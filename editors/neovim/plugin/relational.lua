-- Starts `relational lsp` for .rel files. Set vim.g.relational_command to run the tool from another place.
local group = vim.api.nvim_create_augroup("relational", {})
local client_id

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  group = group,
  pattern = "*.rel",
  command = "set filetype=relational",
})

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = "relational",
  callback = function(event)
    local command = vim.g.relational_command or { "relational", "lsp" }
    if vim.fn.executable(command[1]) == 0 then
      vim.notify(command[1] .. " is not on the PATH: install it, or set vim.g.relational_command", vim.log.levels.WARN)
      return
    end

    -- One server for all buffers, so that a file sees the unsaved text of the files that it imports.
    local config = { name = "relational", cmd = command }
    local folder = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(event.buf), ":p:h")
    while folder ~= vim.fn.fnamemodify(folder, ":h") and not vim.loop.fs_stat(folder .. "/.git") do
      folder = vim.fn.fnamemodify(folder, ":h")
    end
    config.root_dir = vim.loop.fs_stat(folder .. "/.git") and folder or nil
    if vim.lsp.start then
      vim.lsp.start(config, { bufnr = event.buf, reuse_client = function(client) return client.name == config.name end })
    else -- Neovim 0.7
      if not (client_id and vim.lsp.get_client_by_id(client_id)) then
        client_id = vim.lsp.start_client(config)
      end
      vim.lsp.buf_attach_client(event.buf, client_id)
    end
    if vim.lsp.inlay_hint then
      vim.lsp.inlay_hint.enable(true, { bufnr = event.buf })
    end
  end,
})
