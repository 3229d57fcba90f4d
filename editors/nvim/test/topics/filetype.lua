-- Tests which buffers count as formulas, and how their lines reach the server.
local harness = require('test.harness')
local user = require('test.user')
local test, equal = harness.test, harness.equal

test('content decides which files are formulas', function()
  local long = vim.fn['repeat']({ 'c a comment' }, 1000)
  for _, case in ipairs({
    { 'my.cnf', { '[client]', 'port = 3306' }, false },
    { 'openssl.cnf', { 'C = US', 'certificate = ca.pem', 'HOME = .' }, false },
    { '50-server.cnf', { '# The server', '', '[mysqld]' }, false },
    { 'empty.cnf', {}, false },
    { 'numbers', { '1 2 0' }, false },
    { 'my.cnf', user.CONFLICT, true },
    { 'headerless.cnf', { 'c no header', '-1 2 0 c why' }, true },
    { 'LOUD.CNF', { '  P CNF 1 1\r', '1 0\r' }, true },
    { 'long.cnf', vim.list_extend(long, user.CONFLICT), true },
    { 'bare', user.CONFLICT, true },
    { 'empty.dimacs', {}, true },
    { 'plan.wcnf', { 'h 1 0' }, true },
    { 'weighted', { 'p wcnf 1 1 2', '1 1 0' }, true },
  }) do
    user.open(case[1], case[2])
    equal({ case[1], vim.bo.filetype == 'dimacs' }, { case[1], case[3] })
    vim.cmd('bwipeout!')
  end
end)

test('new and unnamed formulas reach the server', function()
  vim.cmd('silent edit new.cnf')
  equal(vim.bo.filetype, '')
  -- Keys that are typed ahead hold `TextChangedI` back, so the test fires it itself.
  local insertion = 'ip cnf 1 1<CR>1 0<Cmd>doautocmd TextChangedI<CR>'
    .. '<Cmd>let b:while_typing = &filetype<CR><Esc>'
  vim.api.nvim_feedkeys(vim.keycode(insertion), 'tx', false)
  equal(vim.b.while_typing, 'dimacs')
  user.await_verdict('sat')
  vim.cmd('new | set filetype=dimacs')
  vim.fn.setline(1, user.CONFLICT)
  vim.cmd('TierceCore')
  user.await_message('write the buffer to a file first')
  vim.cmd('silent write named')
  user.await_verdict('unsat')
end)

test('a lone CR is part of its line', function()
  user.open('lone-cr.cnf', { 'c a\rc b', 'p cnf 2 3', '1 0', '2 0', '1 0' })
  user.await_analysis('sat')
  equal(assert(user.diagnostic('repeated-clause')).lnum, 4)
  vim.cmd('normal 5GI-')
  user.await_verdict('unsat')
  vim.cmd('normal 5G0x')
  user.await_verdict('sat')
  vim.cmd('normal 3GI-')
  user.await_verdict('unsat')
end)

test('lines may end in CR, in a file of an old Mac', function()
  user.open('mac.cnf', { 'p cnf 2 2', '1 0', '1 0' })
  user.await_verdict('sat')
  -- The test fires `OptionSet` as typing the option would, since Neovim does not while it starts.
  vim.bo.fileformat = 'mac'
  vim.api.nvim_exec_autocmds('OptionSet', { pattern = 'fileformat' })
  vim.cmd('normal 2GOc a comment')
  user.await_analysis('sat')
  vim.cmd('normal 4GI-')
  user.await_verdict('unsat')
end)

test('a compressed formula gets a verdict, and follows its file', function()
  for _, case in ipairs({ { 'gzip', 'gz' }, { 'xz', 'xz' } }) do
    local name = 'packed.cnf.' .. case[2]
    local function generate(lines)
      vim.fn.writefile(lines, 'packed.cnf')
      equal(vim.system({ case[1], '--force', 'packed.cnf' }):wait().code, 0)
    end
    generate(user.CONFLICT)
    vim.cmd('silent edit ' .. name)
    user.await_verdict('unsat')
    generate(user.RING)
    user.await_verdict_on_line(1, user.RING[1], 'sat')
    vim.fn.setline(9, user.MISTAKE)
    vim.cmd('silent write')
    local tick = vim.b.changedtick
    user.await_verdict('unsat')
    equal(vim.b.changedtick, tick)
  end
  -- Neovim's own unpacking leaves a silenced error behind.
  vim.v.errmsg = vim.v.errmsg:gsub('^E94:.*', '')
end)

harness.finish()
