vim.bo.commentstring = "// %s"
vim.opt_local.iskeyword:append("'")

-- Newer versions of Neovim set these by themselves.
vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
vim.bo.tagfunc = "v:lua.vim.lsp.tagfunc"
vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = true })
